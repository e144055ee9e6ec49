-- A model of a Reaper project: tests build one, and the stand-in changes it.
local project = {}
project.__index = project

local function with(defaults, values)
  for key, value in pairs(values or {}) do defaults[key] = value end
  return defaults
end

function project.new_track(name, values)
  return {
    kind = "track", name = name, marks = {}, sends = {}, chain = {}, items = {}, envelope_count = 0, envelopes = {},
    values = with({
      B_MAINSEND = 1, B_MUTE = 0, B_PHASE = 0, I_FXEN = 1, I_NCHAN = 2, C_MAINSEND_OFFS = 0, C_MAINSEND_NCH = 0,
      I_FOLDERDEPTH = 0, D_VOL = 1, D_PAN = 0, D_WIDTH = 1, D_PANLAW = -1,
      I_PANMODE = -1, D_DUALPANL = -1, D_DUALPANR = 1, I_VUMODE = 0,
    }, values),
  }
end

function project.new_send(source, destination, values)
  local send = {
    source = source, destination = destination,
    values = with({
      B_MUTE = 0, B_PHASE = 0, B_MONO = 0, D_VOL = 1, D_PAN = 0, D_PANLAW = -1,
      I_SENDMODE = 0, I_SRCCHAN = 0, I_DSTCHAN = 0, I_MIDIFLAGS = 0,
    }, values),
  }
  table.insert(source.sends, send)
  return send
end

local PIN_COUNTS = { ["USSR Encoder"] = { 34, 2 }, ["USSR Decoder"] = { 2, 36 }, Limiter = { 4, 2 } }

--- Pins start unconnected, so that nothing can rely on Reaper's defaults. `pins[0]` are the inputs' masks.
function project.new_plugin(track, name, values)
  local counts = PIN_COUNTS[name] or { 2, 2 }
  local plugin = with({
    name = name, pins = { [0] = {}, {} }, state = {}, is_enabled = true, bus_channels = 0,
    readings = { { "Bypass", "Off" }, { "Status", "Encoding" }, { "Match Status", "Learnt" } },
  }, values)
  for direction = 0, 1 do
    for pin = 1, counts[direction + 1] do plugin.pins[direction][pin] = 0 end
  end
  table.insert(track.chain, plugin)
  return plugin
end

function project.new()
  return setmetatable({
    version = "7.78/x64", tracks = {}, master = project.new_track("MASTER"), messages = {}, undo_steps = {},
    installed = { ["USSR Encoder"] = true, ["USSR Decoder"] = true }, takes_presets = true, has_channel_config = true,
    settings = {
      PROJECT_SRATE = 48000, PROJECT_SRATE_USE = 1, RENDER_SRATE = 0, RENDER_NORMALIZE = 0, RENDER_DITHER = 0,
      RENDER_SETTINGS = 0, RENDER_CHANNELS = 2,
    },
    render_format = "ZXZhdxgAAQ==", device_rate = 48000, master_flags = 0, play_rate = 1, selected_items = {},
  }, project)
end

function project:add(name, values)
  local track = project.new_track(name, values)
  table.insert(self.tracks, track)
  return track
end

function project:select(...)
  for _, track in ipairs(self.tracks) do track.is_selected = nil end
  for _, track in ipairs({ ... }) do track.is_selected = true end
end

function project:parent(wanted)
  local open = {}
  for _, track in ipairs(self.tracks) do
    if track == wanted then return open[#open] end
    if track.values.I_FOLDERDEPTH > 0 then table.insert(open, track) end
    for _ = 1, -track.values.I_FOLDERDEPTH do table.remove(open) end
  end
end

function project:receives(destination)
  local found = {}
  for _, track in ipairs(self.tracks) do
    for _, send in ipairs(track.sends) do
      if send.destination == destination then table.insert(found, send) end
    end
  end
  return found
end

--- Such as "Drums, Drums/Kick, Bass".
function project:outline()
  local function path(track)
    local parent = self:parent(track)
    return (parent and path(parent) .. "/" or "") .. track.name
  end
  local paths = {}
  for index, track in ipairs(self.tracks) do paths[index] = path(track) end
  return table.concat(paths, ", ")
end

local function describe(value)
  if type(value) ~= "table" then return type(value) == "number" and ("%.17g"):format(value) or tostring(value) end
  local fields = {}
  for key, field in pairs(value) do
    local is_link = key == "source" or key == "destination"
    table.insert(fields, key .. "=" .. (is_link and tostring(field.name) or describe(field)))
  end
  table.sort(fields)
  return "{" .. table.concat(fields, " ") .. "}"
end

--- Equal for projects that would be saved alike.
function project:snapshot()
  return describe({ self.tracks, self.master, self.settings })
end

return project
