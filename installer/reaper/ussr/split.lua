-- Has the ussr command write an item's objects to files, and puts a copy of the item for each on a track of its own.
local action = require("ussr.action")
local command = require("ussr.command")
local tracks = require("ussr.tracks")

local split = {}

-- Those of the plugins' windows, for objects that the artist has given none.
local COLOURS = {
  0xFF8A5C, 0x5CA8FF, 0x5FDBA0, 0xF77FBE, 0xF5CF5B, 0xAC8FFF, 0x4FD6E3, 0xB7DE62,
  0xFF7585, 0x8796FF, 0xE0AC7E, 0xDB88F2, 0x7FCB78, 0x9CCFF5, 0xFFAE45, 0x45BDAE,
}
local REST_COLOUR = 0xA3ABBA
local BEGIN_PEAKS, BUILD_PEAKS, FINISH_PEAKS = 0, 1, 2

local function without_extension(path)
  return (path:gsub("%.[^./\\]*$", ""))
end

local function files_in(folder)
  local names = {}
  reaper.EnumerateFiles(folder, -1) -- Reaper keeps a folder's listing until told to read it again.
  while reaper.EnumerateFiles(folder, #names) do names[#names + 1] = reaper.EnumerateFiles(folder, #names) end
  return names
end

-- Another item may be playing the files of an earlier run.
local function unused_folder(title)
  local first = ("%s/%s objects"):format(reaper.GetProjectPathEx(0), title)
  local folder, number = first, 1
  while #files_in(folder) > 0 do
    number = number + 1
    folder = first .. " " .. number
  end
  return folder
end

local function path_of(item)
  local take = reaper.GetActiveTake(item)
  local source = take and reaper.GetMediaItemTake_Source(take)
  if source and reaper.GetMediaSourceParent(source) then
    action.refuse("The item is reversed, or a section of its file. Undo that, and do it to the objects afterwards.")
  end
  local path = source and reaper.GetMediaSourceFileName(source) or ""
  if path == "" then action.refuse("The item plays no audio file.") end
  return path
end

local function run_on(path, verb, ...)
  local arguments, sidecar = { verb, path, ... }, without_extension(path) .. ".ussr"
  if reaper.file_exists(sidecar) then table.move({ "--sidecar", sidecar }, 1, 2, #arguments + 1, arguments) end
  return command.run(arguments)
end

-- The artist's colours, by the objects' places in the list. The command escapes a name alike wherever it stands, and
-- leaves no quotation mark or line break in it.
local function artists_colours(report)
  local by_name, colours, number = {}, {}, 0
  for name, hex in (report:match('\n  "colours": {(.-)\n  }') or ""):gmatch('"([^"]*)": "#(%x+)"') do
    by_name[name] = tonumber(hex, 16)
  end
  for name in (report:match('\n  "objects": %[(.-)\n  %]') or ""):gmatch('"([^"]*)"') do
    number = number + 1
    colours[number] = by_name[name]
  end
  return colours
end

-- Returns the files' names in the objects' order, which is that of the command's list.
local function write_objects(path, folder)
  local has_succeeded, output = run_on(path, "split", "--output", folder)
  if not has_succeeded then action.refuse("The song could not be split.\n\n%s", output) end
  for warning in output:gmatch("note: ([^\r\n]+)") do action.note("%s", warning) end

  local names = files_in(folder)
  local function place(name) return output:find("\n  " .. name, 1, true) or #output end
  table.sort(names, function(a, b) return place(a) < place(b) or place(a) == place(b) and a < b end)
  if #names == 0 then action.refuse("The ussr command wrote nothing in %s.", folder) end
  return names
end

function split.plan()
  if reaper.CountSelectedMediaItems(0) ~= 1 then
    action.refuse("Select the one item that plays the USSR mix, and run this action again.")
  end
  local item = reaper.GetSelectedMediaItem(0, 0)
  local path = path_of(item)
  local title = without_extension(path):match("[^/\\]*$")
  local folder = unused_folder(title)
  local files = write_objects(path, folder)
  local _, report = run_on(path, "info", "--json")
  return { item = item, title = title, folder = folder, files = files, colours = artists_colours(report) }
end

local function open_with_peaks(path)
  local source = assert(reaper.PCM_Source_CreateFromFile(path), "Reaper cannot read " .. path)
  if reaper.PCM_Source_BuildPeaks(source, BEGIN_PEAKS) ~= 0 then
    repeat until reaper.PCM_Source_BuildPeaks(source, BUILD_PEAKS) == 0
    reaper.PCM_Source_BuildPeaks(source, FINISH_PEAKS)
  end
  return source
end

-- The item's whole state is copied, so that its trim, fades, rate and stretch markers hold for the object too.
local function copy_item(state, track, path, name)
  local item = reaper.AddMediaItemToTrack(track)
  local own_state = state:gsub("(\n%s*%u*GUID )%b{}", function(key) return key .. reaper.genGuid("") end)
  assert(reaper.SetItemStateChunk(item, own_state, false), "Reaper would not copy the item")
  local take = reaper.GetActiveTake(item)
  reaper.SetMediaItemTake_Source(take, open_with_peaks(path))
  reaper.GetSetMediaItemTakeInfo_String(take, "P_NAME", name, true)
  reaper.SetMediaItemInfo_Value(item, "B_MUTE", 0)
end

local function add_track(after, name)
  local track = tracks.insert_after(after)
  tracks.rename(track, name)
  tracks.set(track, { B_MAINSEND = 1, D_VOL = 1, D_PANLAW = 1 })
  return track
end

function split.apply(plan)
  local _, state = reaper.GetItemStateChunk(plan.item, "", false)
  local parent = add_track(reaper.GetMediaItem_Track(plan.item), plan.title)
  local track = parent
  for number, file in ipairs(plan.files) do
    local name = without_extension(file)
    local rgb = plan.colours[number] or name == "rest" and REST_COLOUR or COLOURS[(number - 1) % #COLOURS + 1]
    track = add_track(track, name)
    reaper.SetTrackColor(track, reaper.ColorToNative(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF))
    copy_item(state, track, plan.folder .. "/" .. file, name)
  end
  tracks.set(parent, { I_FOLDERDEPTH = 1 })
  tracks.set(track, { I_FOLDERDEPTH = tracks.get(track, "I_FOLDERDEPTH") - 1 })
  reaper.SetMediaItemInfo_Value(plan.item, "B_MUTE", 1)
  return ('The folder "%s" has a track for each object, and the item is muted. The files are in %s.')
    :format(plan.title, plan.folder)
end

return split
