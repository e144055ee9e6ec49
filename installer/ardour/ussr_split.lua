ardour {
  ["type"] = "EditorAction",
  name = "USSR Split region into objects",
  license = "MIT",
  author = "USSR",
  description = "Turns the selected region of a USSR song into a group with a track for each object.",
}

-- Ardour keeps only this function, so everything is inside it.
function factory()
  local TITLE = "Split region into USSR objects"

  -- Those of the plugins' windows, for objects that the artist has given none.
  local COLOURS = {
    0xFF8A5C, 0x5CA8FF, 0x5FDBA0, 0xF77FBE, 0xF5CF5B, 0xAC8FFF, 0x4FD6E3, 0xB7DE62,
    0xFF7585, 0x8796FF, 0xE0AC7E, 0xDB88F2, 0x7FCB78, 0x9CCFF5, 0xFFAE45, 0x45BDAE,
  }
  local REST_COLOUR = 0xA3ABBA

  -- By how much two conversions of one song may differ in length.
  local ROUNDING_SAMPLES = 4096

  local function refuse(message) error(message .. "\n\nNothing was changed.", 0) end

  local function without_extension(path) return (path:gsub("%.[^./]*$", "")) end

  local function exists(path) return ARDOUR.LuaAPI.file_test(path, ARDOUR.LuaAPI.FileTest.Exists) end

  local function quoted(text) return "'" .. text:gsub("'", [['\'']]) .. "'" end

  local function selected_region()
    local regions = Editor:get_selection().regions:regionlist()
    local region = regions:size() == 1 and regions:front():to_audioregion()
    if not region or region:isnil() then refuse("Select the one audio region that plays the USSR mix.") end
    if region:stretch() ~= 1 or region:shift() ~= 1 then
      refuse("The region is stretched or transposed. Undo that, and do it to the objects afterwards.")
    end
    return region
  end

  local function track_of(region)
    for route in Session:get_tracks():iter() do
      if not route:to_track():playlist():region_by_id(region:to_stateful():id()):isnil() then return route end
    end
  end

  -- An import that copies makes a mono file of each channel, drops embedded data, and forgets where it came from.
  local function song_of(region)
    local function path(channel) return region:source(channel):to_filesource():path() end
    if region:n_channels() == 2 and path(0) == path(1) then return path(0) end
    local answer = LuaDialog.Dialog(TITLE, { { type = "file", key = "song", title = "The song's own file" } }):run()
    return answer and answer.song
  end

  -- Another region may be playing the files of an earlier run.
  local function unused_folder(title)
    local first = ARDOUR.LuaAPI.build_filename(Session:path(), title .. " objects")
    local folder, number = first, 1
    while exists(folder) do
      number = number + 1
      folder = first .. " " .. number
    end
    return folder
  end

  -- Returns what the command printed.
  local function run_on(song, verb, options)
    local sidecar = without_extension(song) .. ".ussr"
    local pipe = assert(io.popen(('PATH="$PATH:$HOME/.local/bin" LD_LIBRARY_PATH= ussr %s %s %s %s 2>&1')
      :format(verb, quoted(song), options, exists(sidecar) and "--sidecar " .. quoted(sidecar) or "")))
    local output = pipe:read("a")
    pipe:close()
    return output
  end

  -- The artist's colours, by the objects' places in the list. The command escapes a name alike wherever it stands,
  -- and leaves no quotation mark or line break in it.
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

  -- Returns the files' names in the objects' order, and the command's warnings.
  local function write_objects(song, folder)
    local output = run_on(song, "split", "--output " .. quoted(folder))

    -- Ardour may collect the exit status before Lua does, so the list of files stands for it.
    local files, warnings = {}, {}
    for line in output:gmatch("[^\n]+") do
      files[#files + 1] = line:match("^  (.+%.wav)$")
      warnings[#warnings + 1] = line:match("note: (.+)")
    end
    if #files == 0 then refuse("The song could not be split.\n\n" .. output) end
    return files, warnings
  end

  -- Importing converts the file to the session's rate. Returns the region of the whole file.
  local function import(path)
    local known, paths = {}, C.StringVector()
    for _, region in ARDOUR.RegionFactory.regions():iter() do known[region:to_stateful():id():to_s()] = true end
    paths:push_back(path)
    Editor:do_import(paths, Editing.ImportDistinctFiles, Editing.ImportAsRegion, ARDOUR.SrcQuality.SrcBest,
      ARDOUR.MidiTrackNameSource.SMFTrackName, ARDOUR.MidiTempoMapDisposition.SMFTempoIgnore,
      Temporal.timepos_t(0), ARDOUR.PluginInfo(), ARDOUR.Track(), false)
    for _, region in ARDOUR.RegionFactory.regions():iter() do
      if region:whole_file() and not known[region:to_stateful():id():to_s()] then return region end
    end
    error("Ardour could not import " .. path, 0)
  end

  local function add_track(name, rgb, group, order)
    local track = Session:new_audio_track(2, 2, group, 1, name, order, ARDOUR.TrackMode.Normal, false, true):table()[1]
    track:presentation_info_ptr():set_color(rgb << 8 | 0xFF)
    return track
  end

  local function add_like(original, whole, track)
    local region, playlist = ARDOUR.RegionFactory.clone_region(whole, true, false), track:playlist()
    region:set_length(original:length())
    region:set_start(original:start())
    region:to_audioregion():set_scale_amplitude(original:scale_amplitude())
    playlist:to_stateful():clear_changes()
    playlist:add_region(region, original:position(), 1, false)
    Session:add_stateful_diff_command(playlist:to_statefuldestructible())
  end

  local function split()
    local original = selected_region()
    local song = song_of(original)
    if not song then return "" end
    local title = without_extension(song):match("[^/]*$")
    local folder = unused_folder(title)
    local files, warnings = write_objects(song, folder)
    local colours = artists_colours(run_on(song, "info", "--json"))

    local wholes, tracks = {}, {}
    for number, file in ipairs(files) do wholes[number] = import(folder .. "/" .. file) end
    if wholes[1]:length():samples() < original:start():samples() + original:length():samples() - ROUNDING_SAMPLES then
      error(song .. " is shorter than the region, and cannot be its file. No tracks were added.", 0)
    end
    local order = track_of(original):presentation_info_ptr():order()

    -- Its tracks are there to be mixed and cut apart, so the group only holds them together.
    local group = Session:new_route_group(folder:match("[^/]*$"))
    group:set_active(false, nil)
    for number, file in ipairs(files) do
      local rgb = colours[number] or file == "rest.wav" and REST_COLOUR or COLOURS[(number - 1) % #COLOURS + 1]
      tracks[number] = add_track(without_extension(file), rgb, group, order + number)
    end

    Session:begin_reversible_command(TITLE)
    for number, track in ipairs(tracks) do add_like(original, wholes[number], track) end
    original:to_stateful():clear_changes()
    original:set_muted(true)
    Session:add_stateful_diff_command(original:to_statefuldestructible())
    Session:commit_reversible_command(nil)
    return table.concat(warnings, "\n\n")
  end

  return function()
    local _, message = pcall(split)
    if message == "" then return end

    -- The box takes markup, and a file's name is none.
    local text = tostring(message):gsub("[&<>]", { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" })
    LuaDialog.Message(TITLE, text, LuaDialog.MessageType.Warning, LuaDialog.ButtonType.Close):run()
  end
end
