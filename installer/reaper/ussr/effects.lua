-- The plugins in a track's chain, and their pins.
local action = require("ussr.action")

local effects = { MAX_OBJECTS = 16, INPUT = 0, OUTPUT = 1 }

local STEREO_BUSES = "2"

--- A plugin's numeric setting; nil if it has none.
function effects.setting(track, index, key)
  local is_known, value = reaper.TrackFX_GetNamedConfigParm(track, index, key)
  return is_known and tonumber(value) or nil
end

--- Every plugin in the order that they run, also those in containers. Each is { index, slot }, where `slot` is the
--- place, from 0, that it or its outermost container has in the chain.
function effects.all(track)
  local found = {}
  local function add(index, slot)
    local count = effects.setting(track, index, "container_count") or 0
    if count == 0 then found[#found + 1] = { index = index, slot = slot } end
    for item = 0, count - 1 do
      local inner = effects.setting(track, index, "container_item." .. item)
      if inner then add(inner, slot) end
    end
  end
  for slot = 0, reaper.TrackFX_GetCount(track) - 1 do add(slot, slot) end
  return found
end

--- The index of a plugin, and its slot; nil if the track has none.
function effects.find(track, name)
  for _, plugin in ipairs(effects.all(track)) do
    local _, original_name = reaper.TrackFX_GetNamedConfigParm(track, plugin.index, "fx_name")
    if original_name:find(name, 1, true) then return plugin.index, plugin.slot end
  end
end

--- Whether `test(index)` holds for a plugin, or for any container around it.
function effects.is_within(track, index, test)
  while index and index >= 0 do
    if test(index) then return true end
    index = effects.setting(track, index, "parent_container")
  end
  return false
end

function effects.is_running(track, index)
  return reaper.GetMediaTrackInfo_Value(track, "I_FXEN") ~= 0 and not effects.is_within(track, index, function(each)
    return not reaper.TrackFX_GetEnabled(track, each) or reaper.TrackFX_GetOffline(track, each)
  end)
end

function effects.check_switch(track, index, name)
  if not effects.is_running(track, index) then
    action.note("%s is bypassed, and does nothing until you switch it on.", name)
  end
end

--- Finds or adds a plugin, moves it to the "first" or "last" place, and returns its index. It may refuse.
function effects.place(track, name, where)
  local index, slot = effects.find(track, name)
  if index ~= slot then action.refuse("%s is in a container. Move it out, and run this action again.", name) end
  index = index or reaper.TrackFX_AddByName(track, "VST3:" .. name, false, -1)
  if index < 0 then
    action.refuse("Reaper cannot load %s. Install it, then re-scan under Preferences > Plug-ins > VST.", name)
  elseif reaper.TrackFX_GetOffline(track, index) then
    action.refuse("%s is offline. Set it online, and run this action again.", name)
  end
  local wanted = where == "first" and 0 or reaper.TrackFX_GetCount(track) - 1
  if index ~= wanted then reaper.TrackFX_CopyToTrack(track, index, track, wanted, true) end
  effects.check_switch(track, wanted, name)

  -- Otherwise Reaper asks for a main bus as wide as the track.
  if not reaper.TrackFX_SetNamedConfigParm(track, wanted, "channel_config", STEREO_BUSES) then
    action.note('In the pin connector of %s, check that "Request VST3 bus channel count" is stereo.', name)
  end
  return wanted
end

local function as_int32(bits)
  return (string.unpack("i4", string.pack("I4", bits & 0xFFFFFFFF)))
end

--- Connects a stereo bus, counted from 0, to a pair of the track's channels; or to none, if `pair` is nil.
function effects.connect(track, index, direction, bus, pair)
  for side = 0, 1 do
    local mask = pair and 1 << (2 * pair + side) or 0
    local done = reaper.TrackFX_SetPinMappings(
      track, index, direction, 2 * bus + side, as_int32(mask), as_int32(mask >> 32))
    assert(done, "Reaper would not connect the plugin's pins")
  end
end

-- Each pin that is connected to a channel above 2, as { direction, pin, what it has of channels 1 and 2 }.
local function wide_pins(track, index)
  local found, counts = {}, { select(2, reaper.TrackFX_GetIOSize(track, index)) }
  for direction = effects.INPUT, effects.OUTPUT do
    for pin = 0, counts[direction + 1] - 1 do
      local low, high = reaper.TrackFX_GetPinMappings(track, index, direction, pin)
      if low & ~3 ~= 0 or high ~= 0 then found[#found + 1] = { direction, pin, low & 3 } end
    end
  end
  return found
end

function effects.reaches_above_stereo(track, index)
  return #wide_pins(track, index) > 0
end

--- Keeps a plugin to channels 1/2, however wide its track becomes. Returns whether it had to disconnect a pin.
function effects.confine(track, index)
  -- On Auto, which is 0, a VST3 plugin is offered a bus as wide as the track.
  local _, config = reaper.TrackFX_GetNamedConfigParm(track, index, "channel_config")
  local channels = tonumber(config:match("^%d+"))
  if channels and (channels == 0 or channels > 2) then
    reaper.TrackFX_SetNamedConfigParm(track, index, "channel_config", STEREO_BUSES)
  end
  local pins = wide_pins(track, index)
  for _, wide in ipairs(pins) do
    local direction, pin, kept = table.unpack(wide)
    reaper.TrackFX_SetPinMappings(track, index, direction, pin, kept, 0)
  end
  return #pins > 0
end

--- What a parameter shows; nil if the plugin has none of that title.
function effects.reading(track, index, title)
  for parameter = 0, reaper.TrackFX_GetNumParams(track, index) - 1 do
    if select(2, reaper.TrackFX_GetParamName(track, index, parameter)) == title then
      return (select(2, reaper.TrackFX_GetFormattedParamValue(track, index, parameter)))
    end
  end
end

return effects
