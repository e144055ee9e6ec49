-- A USSR plugin's saved state, which is lines of "key=value". See docs/scripting.md.
local base64 = require("ussr.base64")

local state = {}

local CLASS_IDS = {
  ["USSR Encoder"] = "555353529E1B4C57A3D06F82454E434F",
  ["USSR Decoder"] = "555353529E1B4C57A3D06F824445434F",
}

--- The values by key.
function state.read(track, index)
  local _, chunk = reaper.TrackFX_GetNamedConfigParm(track, index, "vst_chunk")
  local values = {}
  for key, value in base64.decode(chunk):gmatch("\n([%w.]+)=([^\n]*)") do values[key] = value end
  return values
end

local function load_preset(track, index, class_id, text)
  local header_bytes = 48
  local path = reaper.GetResourcePath() .. "/USSR settings.vstpreset"
  local file = io.open(path, "wb")
  if not file then return end
  file:write(
    string.pack("<c4i4c32i8", "VST3", 1, class_id, header_bytes + #text),
    text,
    string.pack("<c4i4c4i8i8", "List", 1, "Comp", header_bytes, #text))
  file:close()
  reaper.TrackFX_SetPreset(track, index, path)
  os.remove(path)
end

--- Gives a plugin some values, leaves its others alone, and returns whether it took them.
function state.write(track, index, plugin_name, values)
  local lines = {}
  for key, value in pairs(values) do lines[#lines + 1] = ("%s=%s\n"):format(key, value) end
  table.sort(lines)
  local text = ("%s state 1\npartial=1\n%send\n"):format(plugin_name, table.concat(lines))
  load_preset(track, index, CLASS_IDS[plugin_name], text)

  local kept = state.read(track, index)
  for key, value in pairs(values) do
    if (kept[key] or "") ~= value then return false end
  end
  return true
end

return state
