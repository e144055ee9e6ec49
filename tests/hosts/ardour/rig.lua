-- Building blocks for rendering through VST3 plugins in headless Ardour 7.
-- Jobs that use this module are started by ardour-run.sh.
--
-- Ardour's threads walk ports and connections without a lock, and it may crash if a live track gains a port or loses a
-- connection. So every port here is made before its track or plugin joins the project, and nothing is disconnected.
local rig = {}

local work = assert(os.getenv("RIG_WORK"), "start this job with ardour-run.sh")
local project_dir, project_name = work .. "/project", "project"

local function read_file(path)
  local file = assert(io.open(path, "rb"))
  local bytes = file:read("a")
  file:close()
  return bytes
end

local function write_file(path, bytes)
  local file = assert(io.open(path, "wb"))
  assert(file:write(bytes))
  assert(file:close())
end

local function absolute(path)
  return path:sub(1, 1) == "/" and path or os.getenv("PWD") .. "/" .. path
end

local function xml_escape(text)
  return (text:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }))
end

local function save()
  assert(Session:save_state("", false, false, false, false, false) == 0, "cannot save the project")
end

--- Splits "left<separator>right" at the first separator.
function rig.split(text, separator)
  local at = text:find(separator, 1, true)
  assert(at, ("expected '%s' in '%s'"):format(separator, text))
  return text:sub(1, at - 1), text:sub(at + #separator)
end

--- Parses key=value arguments. `defaults` lists the keys: a table collects a repeatable key,
--- `true` marks a required one.
function rig.options(defaults)
  for _, word in ipairs(arg) do
    local key, value = rig.split(word, "=")
    assert(defaults[key] ~= nil, "unknown option " .. key)
    if type(defaults[key]) == "table" then table.insert(defaults[key], value) else defaults[key] = value end
  end
  for key, value in pairs(defaults) do assert(value ~= true, "missing option " .. key) end
  return defaults
end

--- Runs a job and closes the project whatever happens. On success ardour-run.sh prints the line the job returns.
function rig.main(job)
  local ok, message = pcall(job)
  collectgarbage() -- drop references to Ardour's objects before they are destroyed
  if Session then close_session() end
  if ok then
    write_file(work .. "/report", message and message .. "\n" or "")
  else
    io.stderr:write("error: ", tostring(message), "\n")
  end
end

--- Returns { path, channels, rate, frames } of a RIFF WAV file.
function rig.wav_info(path)
  local file = assert(io.open(path, "rb"))
  local head = file:read(12) or ""
  assert(head:sub(1, 4) == "RIFF" and head:sub(9) == "WAVE", path .. " is not a WAV file")
  local info, frame_bytes = { path = absolute(path) }, nil
  while not info.frames do
    local id, size = string.unpack("<c4I4", (assert(file:read(8), path .. " has no audio")))
    local next_chunk = file:seek() + size + size % 2
    if id == "fmt " then
      info.channels, info.rate, frame_bytes = string.unpack("<xxI2I4xxxxI2", file:read(14))
    elseif id == "data" then
      info.frames = size // frame_bytes
    end
    file:seek("set", next_chunk)
  end
  file:close()
  return info
end

-- Export formats by name: Ardour's sample format and dither. None normalises, trims or resamples.
local formats = {
  ["16"] = { "SF_16", "D_None" },
  ["16-tri"] = { "SF_16", "D_Tri" },
  ["16-shaped"] = { "SF_16", "D_Shaped" },
  ["24"] = { "SF_24", "D_None" },
  ["float"] = { "SF_Float", "D_None" },
}

-- Lua can only export through a preset, so each format is written out as one.
local function install_export_presets()
  local dir, count = os.getenv("HOME") .. "/.config/ardour7/export/", 0
  local no_silence = '<Trim enabled="false"/><Add enabled="false">'
    .. '<Duration format="Timecode" hours="0" minutes="0" seconds="0" frames="0"/></Add>'
  for name, format in pairs(formats) do
    count = count + 1
    local format_id = ("a0d10000-0000-4000-8000-%012d"):format(count)
    format.preset = ("a0d10000-0000-4000-9000-%012d"):format(count)
    write_file(dir .. name .. ".format", ([[
<ExportFormatSpecification name="%s" id="%s" with-cue="false" with-toc="false" with-mp4chaps="false"
    command="" analyse="false" soundcloud-upload="false">
  <Encoding id="F_WAV" type="T_Sndfile" extension="wav" name="WAV" has-sample-format="true" channel-limit="256"/>
  <SampleRate rate="1"/>
  <SRCQuality quality="SRC_SincBest"/>
  <EncodingOptions>
    <Option name="sample-format" value="%s"/>
    <Option name="dithering" value="%s"/>
    <Option name="tag-metadata" value="false"/>
    <Option name="tag-support" value="false"/>
    <Option name="broadcast-info" value="false"/>
  </EncodingOptions>
  <Processing><Normalize enabled="false"/><Silence><Start>%s</Start><End>%s</End></Silence></Processing>
</ExportFormatSpecification>]]):format(name, format_id, format[1], format[2], no_silence, no_silence))
    write_file(dir .. name .. ".preset", ([[
<ExportPreset id="%s" name="%s">
  <ExportFormat id="%s"/>
  <ExportFilename>
    <Folder relative="1" path="export"/>
    <Field name="label" enabled="0"/><Field name="session" enabled="0"/><Field name="snapshot" enabled="0"/>
    <Field name="timespan" enabled="1"/><Field name="revision" enabled="0"/>
    <Field name="time" enabled="0" value="T_None"/><Field name="date" enabled="0" value="D_None"/>
  </ExportFilename>
</ExportPreset>]]):format(format.preset, name, format_id))
  end
end

--- Creates a project that knows the given files (from rig.wav_info) and runs `block` samples a cycle.
--- Headless Lua has no import call, so the files are written into the project's XML, which is reloaded.
--- So is `loop`, an optional { from, to } in samples.
function rig.new_project(files, block, loop)
  install_export_presets()
  assert(AudioEngine:set_backend("None (Dummy)", "", ""))
  assert(AudioEngine:set_buffer_size(block) == 0, "unsupported block size")
  assert(create_session(project_dir, project_name, files[1].rate), "cannot create the project")
  save()
  close_session()

  local sources, regions, id = {}, {}, 10000
  for n, file in ipairs(files) do
    assert(file.rate == files[1].rate, file.path .. " has a different sample rate")
    local path, links = xml_escape(file.path), ""
    for channel = 0, file.channels - 1 do
      id = id + 1
      table.insert(sources, ('<Source name="%s" origin="%s" type="audio" flags="" id="%d" channel="%d" gain="1"/>')
        :format(path, path, id, channel))
      links = links .. (' source-%d="%d" master-source-%d="%d"'):format(channel, id, channel, id)
    end
    id = id + 1
    file.region_id = tostring(id)
    -- Plain sample counts in `position` and `length` would be read as ticks; hence the 'a' (audio time) form.
    local ticks = file.frames * Temporal.superclock_ticks_per_second() // file.rate
    table.insert(regions, ('<Region name="file %d" id="%d" type="audio" whole-file="1" external="1" opaque="1"'
      .. ' start="a0" length="a%d@a0" channels="%d"%s/>'):format(n, id, ticks, file.channels, links))
  end

  local xml_path = ("%s/%s.ardour"):format(project_dir, project_name)
  local xml = read_file(xml_path)
  local function replace(pattern, text)
    local count
    xml, count = xml:gsub(pattern, function() return text end, 1)
    assert(count == 1, "unexpected project file: no " .. pattern)
  end
  replace("<Sources/>", "<Sources>" .. table.concat(sources) .. "</Sources>")
  replace("<Regions/>", "<Regions>" .. table.concat(regions) .. "</Regions>")
  if loop then
    local ticks = Temporal.superclock_ticks_per_second() // files[1].rate
    id = id + 1
    replace("<Locations/>", ('<Locations><Location id="%d" name="Loop" start="a%d" end="a%d" flags="IsAutoLoop"'
      .. ' locked="0"/></Locations>'):format(id, loop.from * ticks, loop.to * ticks))
  end
  replace('id%-counter="%d+"', ('id-counter="%d"'):format(id + 1))
  write_file(xml_path, xml)
  assert(load_session(project_dir, project_name), "cannot reload the project")
end

local function new_track(name, file, outputs)
  return Session:new_audio_track(file.channels, outputs, nil, 1, name,
    ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, false, false):table()[1]
end

--- Adds a track that feeds the master bus.
function rig.add_track(name, file)
  local track = new_track(name, file, 2)
  track:set_strict_io(true) -- as in the GUI; without it a plugin's aux outputs are panned into the mix
  return track
end

--- Adds a track for a plugin with `buses` stereo outputs. The master bus hears only number `bus` (0 is the main one).
function rig.add_wide_track(name, file, buses, bus)
  assert(bus < buses, "the plugin has no aux output bus " .. bus)
  ARDOUR.config():set_output_auto_connect(ARDOUR.AutoConnectOption.ManualConnect)
  local track, master = new_track(name, file, 2 * buses), Session:master_out():input()
  track:panner_shell():set_bypassed(true)
  for channel = 0, 1 do
    assert(track:output():audio(2 * bus + channel):connect(master:audio(channel):name()) == 0, "cannot connect")
  end
  return track
end

--- Has a track play `file` from sample `position`.
--- Ardour gives every region short fades at both ends; they are switched off unless `keep_fades`.
function rig.play(track, file, position, keep_fades)
  local whole = ARDOUR.RegionFactory.region_by_id(PBD.ID(file.region_id))
  assert(not whole:isnil(), "Ardour cannot read " .. file.path)
  track:playlist():add_region(ARDOUR.RegionFactory.clone_region(whole, true, false),
    Temporal.timepos_t(position), 1, false)
  if not keep_fades then
    local region = track:playlist():region_list():table()[1]:to_audioregion()
    region:set_fade_in_active(false)
    region:set_fade_out_active(false)
  end
end

--- Adds a plugin to a track or bus: last of all, or first and so before the fader.
--- `name` is a VST3 plugin's name or an LV2 plugin's URI.
function rig.add_plugin(route, name, before_fader)
  local format = name:find("://", 1, true) and ARDOUR.PluginType.LV2 or ARDOUR.PluginType.VST3
  ARDOUR.config():set_setup_sidechain(true)
  -- Audio time: by default automation is kept in beats, which rounds its points to 1/1920 of a beat.
  local processor = ARDOUR.LuaAPI.new_plugin_with_time_domain(Session, name, format, Temporal.TimeDomain.AudioTime, "")
  assert(not processor:isnil(), "no plugin is called " .. name) -- inserting a nil one crashes Ardour
  assert(route:add_processor_by_index(processor, before_fader and 0 or -1, nil, true) == 0, "cannot insert " .. name)
  return processor
end

--- Gives one of the USSR plugins some "key=value" lines of state, and leaves the rest of it alone.
--- They travel in a .vstpreset file, as docs/scripting.md describes.
function rig.load_state(processor, class_id, lines)
  if #lines == 0 then return end
  local plugin = processor:to_insert():plugin(0)
  local state = ("%s state 1\npartial=1\n%s\nend\n"):format(plugin:name(), table.concat(lines, "\n"))
  local head_bytes = 48
  local folder = ("%s/.vst3/presets/%s/%s"):format(os.getenv("HOME"), plugin:maker(), plugin:name())
  assert(os.execute(("mkdir -p '%s'"):format(folder)))
  write_file(folder .. "/script.vstpreset", string.pack("<c4i4c32i8", "VST3", 1, class_id, head_bytes + #state)
    .. state .. string.pack("<c4i4c4i8i8", "List", 1, "Comp", head_bytes, #state))
  assert(plugin:load_preset(assert(plugin:preset_by_label("script"), "Ardour lists no preset")), "state refused")
end

--- Feeds a track into the plugin's aux input bus number `bus` (from 1; all buses stereo).
--- Ardour flattens the aux buses into one sidechain with a port per channel, in bus order.
--- `how` is "direct" (the track's own outputs) or "send" (a post-fader send, stereo tracks only).
--- Neither is aligned with the plugin's main input in every case:
---   direct  arrives early by the latency of plugins ahead of this one on the same bus;
---   send    arrives late by the latency this plugin reports.
function rig.feed_sidechain(processor, bus, track, how)
  local sidechain = processor:to_insert():sidechain_input()
  assert(2 * bus <= sidechain:n_ports():n_audio(), "the plugin has no aux input bus " .. bus)
  local source = track:output()
  if how == "send" then
    local send = ARDOUR.LuaAPI.new_send(Session, track, track:main_outs())
    assert(not send:isnil(), "cannot add a send")
    send:activate()
    send:to_send():gain_control():set_value(1, PBD.GroupControlDisposition.NoGroup)
    source = send:to_send():output()
  else
    assert(how == "direct", "routing must be send or direct")
  end
  assert(source:n_ports():n_audio() == 2, track:name() .. " is not stereo; use direct routing")
  for channel = 0, 1 do
    assert(source:audio(channel):connect(sidechain:audio(2 * (bus - 1) + channel):name()) == 0, "cannot connect")
  end
end

-- Counts controls only: an LV2 plugin lists its other ports among them.
local function parameter_index(processor, name)
  local plugin, index = processor:to_insert():plugin(0), 0
  for port = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_is_control(port) then
      if plugin:parameter_label(port) == name then return index end
      index = index + 1
    end
  end
  error(("%s has no automatable parameter called %s"):format(processor:name(), name))
end

--- Applies "Name=value". Values are plain (as displayed), not normalised.
function rig.set(processor, setting)
  local name, value = rig.split(setting, "=")
  assert(ARDOUR.LuaAPI.set_processor_param(processor, parameter_index(processor, name), assert(tonumber(value))),
    "cannot set " .. setting)
end

--- Applies "Name=sample:value,sample:value,...": plain values at timeline positions, joined by straight lines.
function rig.automate(processor, lane)
  local name, points = rig.split(lane, "=")
  local index = parameter_index(processor, name)
  local _, list = ARDOUR.LuaAPI.plugin_automation(processor, index)
  for point in points:gmatch("[^,]+") do
    local sample, value = rig.split(point, ":")
    list:add(Temporal.timepos_t(assert(math.tointeger(tonumber(sample)))), assert(tonumber(value)), false, false)
  end
  local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
  processor:to_automatable():automation_control(parameter, false):set_automation_state(ARDOUR.AutoState.Play)
end

--- Returns "Name=value" for a parameter, as Ardour last heard it from the plugin.
function rig.get(processor, name)
  local value = ARDOUR.LuaAPI.get_processor_param(processor, parameter_index(processor, name))
  return ("%s=%g"):format(name, value)
end

--- Exports samples [from, to) of the master bus once for each "format:path" in `outputs`.
function rig.export(outputs, from, to)
  assert(#outputs > 0, "missing option out")
  sleep(0.5) -- Ardour recomputes latency compensation in the background after routing changes
  save()
  for _, output in ipairs(outputs) do
    local name, path = rig.split(output, ":")
    local export = Session:simple_export()
    assert(export:set_preset(assert(formats[name], "unknown format " .. name).preset), "export preset not found")
    export:set_folder(work .. "/export")
    export:set_name("out")
    export:set_range(from, to)
    assert(export:run_export(), "export failed")
    write_file(path, read_file(work .. "/export/out.wav"))
    os.remove(work .. "/export/out.wav")
    sleep(0.2) -- let the engine leave freewheeling
  end
end

return rig
