-- What comes between the encoder and the rendered file. The watermark is in the lowest bits, and survives little.
local action = require("ussr.action")
local base64 = require("ussr.base64")
local state = require("ussr.state")
local tracks = require("ussr.tracks")

local render = {}

local NORMALIZE_OR_LIMIT, FADES, POSTPROCESSING_OFF = 1 | 64, 512 | 1024, 4 << 16
local NOISE_SHAPING, DITHER_OFF = 2, 16
local STEMS_ONLY_OR_ITEMS, REGION_MATRIX, SECOND_PASS = 2 | 32, 8, 2048
local MONO_BUTTON, DUAL_PAN = 4, 6

-- A format begins with its name backwards. These three go on with their bits for each sample.
local LOSSLESS = { evaw = true, calf = true, ffia = true }

-- Each with the value at which it does nothing.
local ENVELOPES = { ["<VOLENV2"] = 1, ["<VOLENV3"] = 1, ["<PANENV2"] = 0, ["<WIDTHENV2"] = 1, ["<MUTEENV"] = 1 }

local function setting(key)
  return math.floor(reaper.GetSetProjectInfo(0, key, 0, false))
end

--- The rate at which plugins run: the project's, or else the audio device's. Nil if that is closed.
function render.project_rate()
  if setting("PROJECT_SRATE_USE") ~= 0 then return setting("PROJECT_SRATE") end
  local is_open, rate = reaper.GetAudioDeviceInfo("SRATE")
  return is_open and tonumber(rate) or nil
end

local function has_effect(envelope, neutral)
  local count = reaper.CountEnvelopePoints(envelope)
  if count > 1 or reaper.CountAutomationItems(envelope) > 0 then return true end
  if count == 0 then return false end
  local _, _, value = reaper.GetEnvelopePoint(envelope, 0)
  return math.abs(reaper.ScaleFromEnvelopeMode(reaper.GetEnvelopeScalingMode(envelope), value) - neutral) > 1e-6
end

local function is_automated(master)
  for name, neutral in pairs(ENVELOPES) do
    local envelope = reaper.GetTrackEnvelopeByChunkName(master, name)
    if envelope and select(2, reaper.GetSetEnvelopeInfo_String(envelope, "ACTIVE", "", false)) ~= "0"
      and has_effect(envelope, neutral) then
      return true
    end
  end
  return false
end

local function check_master(master)
  local function has(key, value) return tracks.get(master, key) == value end
  local is_centred = has("D_PAN", 0)
  if has("I_PANMODE", DUAL_PAN) then is_centred = has("D_DUALPANL", -1) and has("D_DUALPANR", 1) end
  if not has("D_VOL", 1) or not is_centred then
    action.note("The master's fader and pan come after the encoder. Set them to 0 dB and centre before you render.")
  end
  if not has("D_WIDTH", 1) then action.note("The master's width comes after the encoder. Set it to 100%%.") end
  if reaper.GetMasterMuteSoloFlags() & MONO_BUTTON ~= 0 then
    action.note("The master's mono button is on, which destroys the data. Switch it off.")
  end
  if is_automated(master) then
    action.note("The master has an envelope that comes after the encoder. Move it to the pre-FX volume, or a folder.")
  end
  if setting("RENDER_SETTINGS") & STEMS_ONLY_OR_ITEMS ~= 0 then
    action.note("The render leaves out the master, and so the encoder. Set its source to Master mix.")
  elseif setting("RENDER_SETTINGS") & REGION_MATRIX ~= 0 then
    action.note("The render follows the region matrix, where only the master's row has data. Choose Master mix.")
  end
  if setting("RENDER_CHANNELS") ~= 2 then action.note("The render's channels are not stereo. Make them so.") end
end

local function check_format(needed_bits)
  local format = base64.decode(select(2, reaper.GetSetProjectInfo_String(0, "RENDER_FORMAT", "", false)))
  if #format < 4 then
    action.note("The render's format has not been chosen. Choose WAV or FLAC at %d bits.", needed_bits)
  elseif not LOSSLESS[format:sub(1, 4)] then
    action.note("The render's format is not WAV, FLAC or AIFF, and a lossy one destroys the watermark. "
      .. "Choose one of those, or set the encoder's Delivery to Sidecar only.")
  elseif (format:byte(5) or needed_bits) < needed_bits then
    action.note("The render has %d bits, and the encoder's Delivery needs %d. Change one of the two.",
      format:byte(5), needed_bits)
  end
  if setting("RENDER_DITHER") & (NOISE_SHAPING | DITHER_OFF) == NOISE_SHAPING then
    action.note("The render is set to noise shaping, which can destroy the data. Switch that off.")
  end
end

local function check_processing()
  local postprocessing = setting("RENDER_NORMALIZE")
  if postprocessing & POSTPROCESSING_OFF ~= 0 then postprocessing = 0 end
  if postprocessing & NORMALIZE_OR_LIMIT ~= 0 then
    action.note("The render is set to normalise or limit, which can destroy the data. Switch that off.")
  end
  if postprocessing & FADES ~= 0 then
    action.note("The render is set to fade, which destroys the data while it lasts. Fade ahead of the encoder.")
  end
  local rate = setting("RENDER_SRATE")
  if rate ~= 0 and rate ~= render.project_rate() then
    action.note("The render's sample rate may not be the one that the project runs at, and resampling destroys the "
      .. "data. Set the project's to %d Hz in Project settings.", rate)
  end
end

--- Notes whatever would spoil what the encoder at this place on the master puts out.
function render.check(master, index)
  local values = state.read(master, index)
  local delivery = tonumber(values["param.1"]) or 0
  local is_writing = (tonumber(values["param.3"]) or 0) >= 0.5
  check_master(master)
  check_processing()
  if is_writing and (values["sidecar.path"] or "") == "" then
    action.note("The encoder is set to write a sidecar, but has no file. Choose one in its window.")
  elseif delivery > 2 / 3 and not is_writing then
    action.note("The encoder's Delivery is Sidecar only, and Write is off, so nothing would be stored. Turn it on.")
  end
  if is_writing and setting("RENDER_SETTINGS") & SECOND_PASS ~= 0 then
    action.note("The render has a second pass, and the first would use up Write Sidecar. Switch the second off.")
  end
  if delivery < 2 / 3 then check_format(delivery < 1 / 3 and 24 or 16) end
end

return render
