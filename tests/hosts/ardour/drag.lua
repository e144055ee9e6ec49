ardour { ["type"] = "SessionInit", name = "Job" }

-- Imports $SONG a second into the session, and gives its track a decoder that has loaded it. drag.sh goes on from here.
function factory()
  local function set_up()
    local paths = C.StringVector()
    paths:push_back(os.getenv("SONG"))
    Editor:do_import(paths, Editing.ImportDistinctFiles, Editing.ImportAsTrack, ARDOUR.SrcQuality.SrcBest,
      ARDOUR.MidiTrackNameSource.SMFTrackName, ARDOUR.MidiTempoMapDisposition.SMFTempoIgnore,
      Temporal.timepos_t(48000), ARDOUR.PluginInfo(), ARDOUR.Track(), false)

    -- In Ardour's window, a script has no "require".
    local rig = assert(load(assert(io.open(os.getenv("RIG"))):read("a")))()
    local decoder = rig.add_plugin(Session:get_tracks():table()[1], "USSR Decoder", true)
    rig.load_state(decoder, "555353529E1B4C57A3D06F824445434F", { "sidecar.path=" .. os.getenv("SONG") })
    Editor:access_action("Editor", "show-editor-mixer")
  end

  return function()
    local _, problem = pcall(set_up)
    local report = assert(io.open(os.getenv("RIG_WORK") .. "/report", "w"))
    report:write(problem or "")
    report:close()
  end
end
