ardour { ["type"] = "SessionInit", name = "Job" }

-- Imports $SONG, trims it, and runs the action $ACTION on it. Reports the regions then, and after one undo.
function factory()
  local function describe(report)
    for route in Session:get_tracks():iter() do
      for region in route:to_track():playlist():region_list():iter() do
        report:write(("%s|%06X|%d channels|%d|%d|%d|%s\n"):format(
          route:name(), route:presentation_info_ptr():color() >> 8, region:to_audioregion():n_channels(),
          region:position():samples(), region:start():samples(), region:length():samples(),
          region:muted() and "muted" or "heard"))
      end
    end
  end

  local function import(mode)
    local paths = C.StringVector()
    paths:push_back(os.getenv("SONG"))
    Editor:do_import(paths, Editing.ImportDistinctFiles, mode, ARDOUR.SrcQuality.SrcBest,
      ARDOUR.MidiTrackNameSource.SMFTrackName, ARDOUR.MidiTempoMapDisposition.SMFTempoIgnore,
      Temporal.timepos_t(50000), ARDOUR.PluginInfo(), ARDOUR.Track(), false)
  end

  local function place_song()
    import(Editing.ImportAsTrack)
    local region = Session:get_tracks():table()[1]:to_track():playlist():region_list():table()[1]
    region:trim_to(Temporal.timepos_t(51000), Temporal.timecnt_t(20000))

    -- A region can be selected once it is drawn. Lua has no call that lets the window work, but an import does.
    while not Editor:regionview_from_region(region) do import(Editing.ImportAsRegion) end
    local selection = ArdourUI.SelectionList()
    selection:push_back(Editor:regionview_from_region(region))
    Editor:set_selection(selection, ArdourUI.SelectionOp.Set)
  end

  -- As Ardour keeps an action: its factory's bytecode alone. A message fails the job, since nobody could close it.
  local function load_action()
    local script, file = { ardour = function() end }, assert(io.open(os.getenv("ACTION")))
    assert(load(file:read("a"), "action", "t", script))()
    file:close()
    local dialogs = { Message = function(_, text) error(text) end, MessageType = {}, ButtonType = {} }
    function dialogs.Dialog(title, fields)
      LuaDialog.Dialog(title, fields)
      return { run = function() return { [fields[1].key] = os.getenv("SONG") } end }
    end
    local without_boxes = { LuaDialog = dialogs }
    return load(string.dump(script.factory, true), "action", "b", setmetatable(without_boxes, { __index = _ENV }))()
  end

  return function()
    local report = assert(io.open(os.getenv("RIG_WORK") .. "/report.part", "w"))
    local has_succeeded, problem = pcall(function()
      place_song()
      load_action()()
      describe(report)
      Editor:undo(1)
      report:write("undo\n")
      describe(report)
    end)
    if not has_succeeded then report:write(tostring(problem), "\n") end
    report:close()
    os.execute('mv "$RIG_WORK/report.part" "$RIG_WORK/report"')
  end
end
