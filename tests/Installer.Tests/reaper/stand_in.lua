-- Reaper's API over a project.lua. Anything that Reaper does not document, or would ignore, is a violation.
local model = require("project")
local signatures = require("signatures")

local BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

local project, violations, open_blocks, held_refreshes
local api = {}

-- Recorded as well as raised, because the actions catch errors.
local function require_that(condition, message, ...)
  if condition then return condition end
  table.insert(violations, message:format(...))
  error(violations[#violations])
end

local function change()
  require_that(open_blocks > 0, "a change outside an undo block")
end

local function at(list, index)
  return require_that(list[index + 1], "index %d is out of range", index)
end

local function position(list, wanted)
  for index, member in ipairs(list) do
    if member == wanted then return index end
  end
end

local function filter(list, test)
  local found = {}
  for _, member in ipairs(list) do
    if test(member) then table.insert(found, member) end
  end
  return found
end

local function set_value(values, tests, key, value)
  change()
  require_that(tests[key] and tests[key](value), "%s cannot be set to %s", key, value)
  values[key] = value
  return true
end

local function get_value(values, key)
  return require_that(values[key], "%s is not a known key", key) + 0.0
end

local function selected() return filter(project.tracks, function(track) return track.is_selected end) end

local function connections(track, category)
  require_that(category <= 0, "hardware outputs are not modelled")
  return category < 0 and project:receives(track) or track.sends
end

local function remove_send(send) table.remove(send.source.sends, position(send.source.sends, send)) end

local function to_base64(bytes)
  return (bytes:gsub("..?.?", function(group)
    local bits, digits = string.unpack(">I3", group .. "\0\0"), ""
    for shift = 18, 18 - 6 * #group, -6 do digits = digits .. BASE64:sub((bits >> shift & 63) + 1):sub(1, 1) end
    return digits .. ("="):rep(3 - #group)
  end))
end

function api.GetAppVersion() return project.version end
function api.GetResourcePath() return project.resource_path end
function api.TrackList_AdjustWindows() end
function api.PreventUIRefresh(count) held_refreshes = held_refreshes + count end
function api.Undo_BeginBlock2() open_blocks = open_blocks + 1 end

function api.Undo_EndBlock2(_, title, flags)
  open_blocks = open_blocks - 1
  if flags ~= 0 then table.insert(project.undo_steps, title) end
end

function api.ShowMessageBox(message, _, kind)
  require_that(kind >= 0 and kind <= 5 and open_blocks + held_refreshes == 0, "a box of no known kind, or mid-change")
  table.insert(project.messages, message)
  return 1
end

function api.GetSetProjectInfo(_, key, _, is_set)
  require_that(not is_set, "the project's settings are the user's")
  return get_value(project.settings, key)
end

function api.GetSetProjectInfo_String(_, key, _, is_set)
  require_that(key == "RENDER_FORMAT" and not is_set, "only reading RENDER_FORMAT is modelled")
  return true, project.render_format
end

function api.GetAudioDeviceInfo(key)
  require_that(key == "SRATE", "%s is not a known key", key)
  return project.device_rate ~= nil, tostring(project.device_rate or "")
end

function api.file_exists(path)
  local file <close> = io.open(path)
  return file ~= nil
end

function api.GetMasterMuteSoloFlags() return project.master_flags end
function api.Master_GetPlayRate() return project.play_rate + 0.0 end
function api.CountTracks() return #project.tracks end
function api.GetTrack(_, index) return at(project.tracks, index) end
function api.CountSelectedTracks() return #selected() end
function api.GetSelectedTrack(_, index) return at(selected(), index) end
function api.GetMasterTrack() return project.master end
function api.GetParentTrack(track) return project:parent(track) end
function api.CountTrackEnvelopes(track) return track.envelope_count end
function api.CountTrackMediaItems(track) return #track.items end
function api.GetActiveTake(item) return { kind = "take", media = item.media } end
function api.GetMediaItemTake_Source(take) return { kind = "source", media = take.media } end
function api.GetMediaSourceSampleRate(source) return source.media.rate end
function api.GetMediaSourceFileName(source) return source.media.path or "" end
function api.GetMediaSourceParent(source) return source.media.is_reversed and source or nil end

-- An item is { rate, path, D_PLAYRATE, D_PITCH }, or just its rate.
function api.GetTrackMediaItem(track, index)
  local media = at(track.items, index)
  return { kind = "item", media = type(media) == "table" and media or { rate = media } }
end

function api.GetMediaItemTakeInfo_Value(take, key)
  return take.media[key] or get_value({ D_PLAYRATE = 1, D_PITCH = 0 }, key)
end

function api.GetOS() return project.system or "Other" end
function api.ExecProcess(line) return project.execute(line) end
function api.GetProjectPathEx() return project.resource_path end
function api.ColorToNative(red, green, blue) return red | green << 8 | blue << 16 end
function api.PCM_Source_BuildPeaks() return 0 end
function api.CountSelectedMediaItems() return #project.selected_items end
function api.GetSelectedMediaItem(_, index) return { kind = "item", media = at(project.selected_items, index) } end
function api.GetItemStateChunk(item) return true, item.media.state end
function api.genGuid() return ("{%X}"):format(math.random(0)) end

function api.EnumerateFiles(folder, index)
  local listing <close> = io.popen(("ls -r '%s' 2>/dev/null"):format((folder:gsub("'", [['\'']]))))
  for _ = 1, index do listing:read() end
  return index >= 0 and listing:read() or nil
end

function api.PCM_Source_CreateFromFile(path)
  return api.file_exists(path) and { kind = "source", media = { path = path } } or nil
end

function api.GetMediaItem_Track(item)
  return filter(project.tracks, function(track) return position(track.items, item.media) end)[1]
end

local function set_field(owner, key, value)
  change()
  owner[key] = value
  return true
end

function api.SetTrackColor(track, colour) set_field(track, "colour", colour) end
function api.SetItemStateChunk(item, state) return set_field(item.media, "state", state) end
function api.SetMediaItemInfo_Value(item, key, value) return set_field(item.media, key, value) end
function api.SetMediaItemTake_Source(take, source) return set_field(take.media, "path", source.media.path) end
function api.GetSetMediaItemTakeInfo_String(take, key, text) return set_field(take.media, key, text), text end

function api.AddMediaItemToTrack(track)
  set_field(track.items, #track.items + 1, {})
  return { kind = "item", media = track.items[#track.items] }
end

function api.GetTrackEnvelopeByChunkName(track, name) return track.envelopes[name] end
function api.CountEnvelopePoints(envelope) return envelope.point_count end
function api.GetEnvelopePoint(envelope) return true, 0.0, envelope.value, 0, 0.0, false end
function api.GetEnvelopeScalingMode(envelope) return envelope.scaling or 0 end
function api.ScaleFromEnvelopeMode(mode, value) return mode == 0 and value or (value / 716) ^ 4 end
function api.CountAutomationItems() return 0 end

function api.GetSetEnvelopeInfo_String(envelope, key, _, is_set)
  require_that(key == "ACTIVE" and not is_set, "only reading ACTIVE is modelled")
  return true, envelope.is_active and "1" or "0"
end

function api.GetTrackName(track)
  return true, track.name ~= "" and track.name or "Track " .. position(project.tracks, track)
end

function api.InsertTrackAtIndex(index)
  change()
  table.insert(project.tracks, math.min(index, #project.tracks) + 1, model.new_track(""))
end

function api.DeleteTrack(track)
  change()
  for _, send in ipairs(project:receives(track)) do remove_send(send) end
  table.remove(project.tracks, position(project.tracks, track))
  track.kind = "deleted track"
end

function api.GetMediaTrackInfo_Value(track, key)
  if key == "IP_TRACKNUMBER" then return (position(project.tracks, track) or -1) + 0.0 end
  return get_value(track.values, key)
end

function api.SetMediaTrackInfo_Value(track, key, value)
  return set_value(track.values, signatures.track_values, key, value)
end

function api.GetSetMediaTrackInfo_String(track, key, text, is_set)
  local owner, field = track.marks, key:match("^P_EXT:(.+)")
  if key == "P_NAME" then owner, field = track, "name" end
  require_that(field, "%s is not a known key", key)
  if is_set then
    change()
    owner[field] = text
  end
  return owner[field] ~= nil, owner[field] or ""
end

function api.GetTrackNumSends(track, category) return #connections(track, category) end

-- As under preferences that suit a headphone mix.
function api.CreateTrackSend(source, destination)
  change()
  require_that(destination ~= project.master and destination ~= source, "no send can go there")
  model.new_send(source, destination, { I_SENDMODE = 1, D_VOL = 0.25 })
  return #source.sends - 1
end

function api.RemoveTrackSend(track, category, index)
  change()
  remove_send(at(connections(track, category), index))
  return true
end

function api.GetTrackSendInfo_Value(track, category, index, key)
  local send = at(connections(track, category), index)
  return ({ P_SRCTRACK = send.source, P_DESTTRACK = send.destination })[key] or get_value(send.values, key)
end

function api.SetTrackSendInfo_Value(track, category, index, key, value)
  local send = at(connections(track, category), index)
  local owner = ({ I_SRCCHAN = send.source, I_DSTCHAN = send.destination })[key]
  require_that(not owner or value + 2 <= owner.values.I_NCHAN, "%s is past the track's channels", key)
  return set_value(send.values, signatures.send_values, key, value)
end

-- A container is a plugin with a `chain`. What is in one has an index that only Reaper can make sense of.
local IN_CONTAINER = 0x2000000

local function nested_plugins(track)
  local found = {}
  local function add(container, index)
    for _, plugin in ipairs(container.chain or {}) do
      table.insert(found, { plugin = plugin, parent = index })
      add(plugin, IN_CONTAINER + #found - 1)
    end
  end
  for slot, plugin in ipairs(track.chain) do add(plugin, slot - 1) end
  return found
end

-- Returns the index of its container too.
local function plugin_at(track, index)
  if index < IN_CONTAINER then return at(track.chain, index) end
  local nested = at(nested_plugins(track), index - IN_CONTAINER)
  return nested.plugin, nested.parent
end

local function numeric_setting(track, index, key)
  local plugin, parent = plugin_at(track, index)
  local item = tonumber(key:match("^container_item%.(%d+)$"))
  for number, nested in ipairs(item and nested_plugins(track) or {}) do
    if nested.plugin == plugin.chain[item + 1] then return IN_CONTAINER + number - 1 end
  end
  if key == "parent_container" then return parent end
  if key == "container_count" then return plugin.chain and #plugin.chain end
  return plugin[key] or get_value({ parallel = 0, instance_oversample_shift = 0, chain_oversample_shift = 0 }, key)
end

local HOSTS_PARAMETERS = { [":wet"] = 1000, [":delta"] = 1001 }

function api.TrackFX_GetParamFromIdent(_, _, identifier) return HOSTS_PARAMETERS[identifier] or -1 end

function api.TrackFX_GetParam(track, index, number)
  local plugin = plugin_at(track, index)
  return get_value({ [1000] = plugin.wet or 1, [1001] = plugin.delta or 0 }, number), 0.0, 1.0
end

function api.TrackFX_GetCount(track) return #track.chain end
function api.TrackFX_GetEnabled(track, index) return plugin_at(track, index).is_enabled end
function api.TrackFX_GetOffline(track, index) return plugin_at(track, index).is_offline or false end

function api.TrackFX_GetNumParams(track, index) return #plugin_at(track, index).readings end
function api.TrackFX_GetParamName(track, index, number) return true, at(plugin_at(track, index).readings, number)[1] end

function api.TrackFX_GetFormattedParamValue(track, index, number)
  return true, at(plugin_at(track, index).readings, number)[2]
end

function api.TrackFX_GetIOSize(track, index)
  local pins = plugin_at(track, index).pins
  return 0, #pins[0], #pins[1]
end

function api.TrackFX_AddByName(track, name, is_input_chain, instantiate)
  change()
  require_that(not is_input_chain and instantiate == -1, "only appending to the main chain is modelled")
  name = name:match("^VST3:(.+)")
  if not project.installed[name] then return -1 end
  model.new_plugin(track, name)
  return #track.chain - 1
end

function api.TrackFX_CopyToTrack(track, from, destination, to, is_move)
  change()
  require_that(is_move and destination == track and at(track.chain, from) and at(track.chain, to), "not a reordering")
  table.insert(track.chain, to + 1, table.remove(track.chain, from + 1))
end

function api.TrackFX_GetPinMappings(track, index, direction, pin)
  local low, high = string.unpack("<i4i4", string.pack("<i8", at(plugin_at(track, index).pins[direction], pin)))
  return low, high
end

function api.TrackFX_SetPinMappings(track, index, direction, pin, low, high)
  change()
  local pins, mask = plugin_at(track, index).pins[direction], string.unpack("<i8", string.pack("<i4i4", low, high))
  require_that(at(pins, pin) and mask >> track.values.I_NCHAN == 0, "a pin is connected past the track's channels")
  pins[pin + 1] = mask
  return true
end

-- Reaper puts a length and a version before a VST3 plugin's state, and its controller's state after.
function api.TrackFX_GetNamedConfigParm(track, index, key)
  local plugin = plugin_at(track, index)
  if key == "fx_name" then return true, ("VST3: %s (Vendor)"):format(plugin.name) end
  if key == "channel_config" then
    return project.has_channel_config, project.has_channel_config and plugin.bus_channels .. " 0 3" or ""
  end
  if key ~= "vst_chunk" then
    local value = numeric_setting(track, index, key)
    return value ~= nil, value and ("%d"):format(value) or ""
  end
  local lines = { plugin.name .. " state 1" }
  for name, value in pairs(plugin.state) do table.insert(lines, name .. "=" .. value) end
  local state = plugin.saved_state or table.concat(lines, "\n") .. "\nend\n"
  return true, to_base64(string.pack("<I4I4", #state, 1) .. state .. ("\0"):rep(8))
end

function api.TrackFX_SetNamedConfigParm(track, index, key, value)
  change()
  require_that(key == "channel_config" and value:match("^%d+$"), "%s cannot be set to %s", key, value)
  if project.has_channel_config then plugin_at(track, index).bus_channels = tonumber(value) end
  return project.has_channel_config
end

function api.TrackFX_SetPreset(track, index, path)
  change()
  local file <close> = require_that(path:match("%.vstpreset$") and io.open(path, "rb"), "%s is no preset", path)
  project.last_preset = file:read("a")
  local magic, _, _, list = string.unpack("<c4i4c32i8", project.last_preset)
  local list_id, _, part, offset, size = string.unpack("<c4i4c4i8i8", project.last_preset, list + 1)
  require_that(magic .. list_id .. part == "VST3ListComp", "the preset is malformed")

  local state, plugin = project.last_preset:sub(offset + 1, offset + size), plugin_at(track, index)
  if not project.takes_presets or not utf8.len(state) then return false end
  if not state:find("\npartial=1\n") then plugin.state = {} end
  for name, value in state:gmatch("\n([%w.]+)=([^\n]*)") do plugin.state[name] = value end
  return true
end

local function fits(kind, value)
  if kind == "project" then return value == 0 end
  if kind == "int" then return math.type(value) and value % 1 == 0 and value >= -(1 << 31) and value < 1 << 31 end
  return type(value) == "table" and value.kind == kind or type(value) == kind
end

local function checked(_, name)
  local kinds = require_that(signatures.arguments[name], "reaper.%s is not in signatures.lua", name)
  return function(...)
    local count = 0
    for kind in kinds:gmatch("%S+") do
      count = count + 1
      require_that(fits(kind, (select(count, ...))), "argument %d of %s is no %s", count, name, kind)
    end
    require_that(select("#", ...) == count, "%s takes %d arguments", name, count)
    return api[name](...)
  end
end

--- Runs a script as Reaper would, with nothing left from the last, and returns the message that it showed.
return function(script, target)
  project, violations, open_blocks, held_refreshes = target, {}, 0, 0
  project.messages = {}
  for name in pairs(package.loaded) do
    if name:match("^ussr%.") then package.loaded[name] = nil end
  end
  _G.reaper = setmetatable({}, { __index = checked })
  dofile(script)
  assert(#violations == 0, table.concat(violations, "\n"))
  assert(open_blocks == 0 and held_refreshes == 0, "an undo block or a hold on drawing was left open")
  assert(#project.messages == 1, "the action must show one message")
  return project.messages[1]
end
