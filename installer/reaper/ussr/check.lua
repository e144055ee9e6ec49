-- Looks over a project just before it is rendered, whether its stems come by sidechain or by USSR Send.
local action = require("ussr.action")
local effects = require("ussr.effects")
local render = require("ussr.render")
local tracks = require("ussr.tracks")

local check = {}

local LOWEST_RATE = 44100

-- What Reaper itself can do around any plugin.
local function check_wrapping(track, index, name)
  local function is_parallel(each) return (effects.setting(track, each, "parallel") or 0) ~= 0 end
  local function is_oversampled(each)
    -- A shift names a rate to reach, such as 1 for 88.2 or 96 kHz. A project may have it already.
    local shift = math.max(effects.setting(track, each, "instance_oversample_shift") or 0,
      effects.setting(track, each, "chain_oversample_shift") or 0)
    return shift > 0 and (render.project_rate() or 0) < LOWEST_RATE * 2 ^ shift
  end
  if effects.is_within(track, index, is_oversampled) then
    action.note("%s is oversampled, and must run at the project's rate. Switch that off, also for its chain.", name)
  end
  if effects.is_within(track, index, is_parallel) then
    action.note("%s runs in parallel with the plugin before it, and so hears only a part. Run it in series.", name)
  end
end

local function check_blend(master, index)
  local function differs(each, identifier, wanted)
    local parameter = reaper.TrackFX_GetParamFromIdent(master, each, identifier)
    return parameter >= 0 and reaper.TrackFX_GetParam(master, each, parameter) ~= wanted
  end
  local function is_blended(each) return differs(each, ":wet", 1) or differs(each, ":delta", 0) end
  if effects.is_within(master, index, is_blended) then
    action.note("The encoder's output is blended with its input. Set its wet knob to 100%%, with delta solo off.")
  end
end

local function check_encoder(master, index)
  effects.check_switch(master, index, "USSR Encoder")
  check_wrapping(master, index, "USSR Encoder")
  check_blend(master, index)
  local is_later, noted_slot = false, nil
  for _, plugin in ipairs(effects.all(master)) do
    if is_later and plugin.slot ~= noted_slot and effects.is_running(master, plugin.index) then
      action.note("Plugin %d on the master comes after the encoder. Move it ahead, or switch it off.", plugin.slot + 1)
      noted_slot = plugin.slot
    end
    is_later = is_later or plugin.index == index
  end
  local status = effects.reading(master, index, "Status")
  if status ~= "Encoding" then
    action.note('After the last playback the encoder\'s status was "%s". Mend that, and play again.', status)
  end
  local match = effects.reading(master, index, "Match Status") or ""
  if match ~= "Learnt" and match ~= "Nothing to learn" then action.note('The encoder says "%s".', match) end
end

local function check_sends()
  for _, track in ipairs(tracks.all()) do
    local index, name = effects.find(track, "USSR Send"), ('USSR Send on "%s"'):format(tracks.name(track))
    if index and not effects.is_running(track, index) then
      action.note("%s is bypassed or offline, so that track would be in Rest.", name)
    elseif index then
      check_wrapping(track, index, name)
    end
  end
end

-- What the set-up action arranged, which later work on the project may have undone.
local function check_routing(master, slot, collector)
  local AGAIN = 'Run "USSR Set up encoder" again.'
  local function has(key, value) return tracks.get(collector, key) == value end
  if not (has("B_MAINSEND", 1) and has("B_MUTE", 0) and has("D_VOL", 1) and has("D_PAN", 0)) then
    action.note('"%s" no longer passes the stems as they are. %s', tracks.name(collector), AGAIN)
  end
  for _, track in ipairs(tracks.feeding_master()) do
    if track ~= collector and tracks.spills(track) then
      action.note('"%s" sends more than channels 1-2 to the master, which would join a stem. %s',
        tracks.name(track), AGAIN)
    end
  end
  for earlier = 0, slot - 1 do
    if effects.reaches_above_stereo(master, earlier) then
      action.note("Plugin %d on the master has pins above channel 2, where the stems pass. %s", earlier + 1, AGAIN)
    end
  end
end

function check.plan()
  local master, collector = reaper.GetMasterTrack(0), tracks.collector()
  local index, slot = effects.find(master, "USSR Encoder")
  if not index then action.refuse('USSR Encoder is not on the master. Add it, or run "USSR Set up encoder".') end
  check_encoder(master, index)
  check_sends()
  if collector then check_routing(master, slot, collector) end
  render.check(master, index)
  return "Nothing was found that would spoil the render. Check the file afterwards with: ussr info"
end

return check
