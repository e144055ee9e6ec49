local model = require("project")
local tools = require("tools")

local test, equal, contains = tools.test, tools.equal, tools.contains

local ALL_WELL = "Nothing was found"

-- Sets up a project, lets `spoil` at it, and returns what the check says. The check must change nothing.
local function check(spoil)
  local project = model.new()
  project:select(project:add("Drums"), project:add("Bass"))
  model.new_plugin(project.master, "Limiter")
  tools.run("encoder", project)
  spoil(project, project.master.chain[2])
  local before = project:snapshot()
  local message = tools.run("check", project)
  equal(before, project:snapshot())
  equal(1, #project.undo_steps)
  return message
end

local function setting(key, value)
  return function(project) project.settings[key] = value end
end

local function format(base64, state)
  return function(project, encoder)
    project.render_format = base64
    for key, value in pairs(state or {}) do encoder.state[key] = value end
  end
end

test("A project that was just set up passes the check", function()
  contains(ALL_WELL, check(function() end))
end)

test("The check holds the render's format against the encoder's Delivery", function()
  local wav_16, flac_16, flac_24, mp3 = "ZXZhdxAAAQ==", "Y2FsZhAAAAAFAAAA", "Y2FsZhgAAAAFAAAA", "bDNwbUABAAAAAAAA"
  contains("has 16 bits", check(format(wav_16)))
  contains("has 16 bits", check(format(flac_16)))
  contains("lossy", check(format(mp3)))
  contains("has not been chosen", check(format("")))
  contains(ALL_WELL, check(format(flac_24)))
  contains(ALL_WELL, check(format(wav_16, { ["param.1"] = "0.5" })))
  contains("Write is off", check(format(mp3, { ["param.1"] = "1" })))
  contains("has no file", check(format(mp3, { ["param.1"] = "1", ["param.3"] = "1" })))
  contains(ALL_WELL, check(format(mp3, { ["param.1"] = "1", ["param.3"] = "1", ["sidecar.path"] = "a.ussr" })))
end)

test("The check finds the render's other faults", function()
  contains("not stereo", check(setting("RENDER_CHANNELS", 1)))
  contains("Master mix", check(setting("RENDER_SETTINGS", 2)))
  contains("fade", check(setting("RENDER_NORMALIZE", 1024)))
  contains(ALL_WELL, check(setting("RENDER_NORMALIZE", 1 | 4 << 16)))
end)

test("The check compares the render's rate with the device's when the project sets none", function()
  local function rates(device)
    return function(project)
      project.settings.PROJECT_SRATE_USE, project.settings.RENDER_SRATE, project.device_rate = 0, 48000, device
    end
  end
  contains("sample rate", check(rates(44100)))
  contains("sample rate", check(rates(nil)))
  contains(ALL_WELL, check(rates(48000)))
end)

test("The check finds what comes after the encoder on the master", function()
  local function envelope(is_active)
    return function(project)
      project.master.envelopes["<VOLENV2"] = { kind = "envelope", point_count = 3, is_active = is_active }
    end
  end
  contains("mono button", check(function(project) project.master_flags = 4 end))
  contains("width", check(function(project) project.master.values.D_WIDTH = 0.8 end))
  contains("envelope", check(envelope(true)))
  contains(ALL_WELL, check(envelope(false)))
  contains("Plugin 3 on the master comes after", check(function(project) model.new_plugin(project.master, "EQ") end))
end)

test("The check finds routing that has gone wrong since the set-up", function()
  contains('"Synth" sends more than', check(function(project) project:add("Synth", { I_NCHAN = 4 }) end))
  contains('"USSR stems" no longer', check(function(project) project.tracks[3].values.B_MUTE = 1 end))
  contains("Plugin 1 on the master has pins", check(function(project) project.master.chain[1].pins[0][3] = 4 end))
end)

test("The check passes on what the encoder and the sends say", function()
  contains("is not on the master", check(function(project) table.remove(project.master.chain) end))
  contains("bypassed", check(function(_, encoder) encoder.is_enabled = false end))
  contains("A send is late", check(function(_, encoder) encoder.readings[2][2] = "A send is late" end))
  contains("Learning", check(function(_, encoder) encoder.readings[3][2] = "Learning" end))
  contains('USSR Send on "Bass"', check(function(project)
    model.new_plugin(project.tracks[2], "USSR Send", { is_offline = true })
  end))
end)

local function on_encoder(key, value)
  return function(_, encoder) encoder[key] = value end
end

test("The check finds what Reaper does around the encoder", function()
  contains("USSR Encoder is oversampled", check(on_encoder("instance_oversample_shift", 1)))
  contains("USSR Encoder is oversampled", check(on_encoder("chain_oversample_shift", 2)))
  contains("in parallel", check(on_encoder("parallel", 1)))
  contains("wet knob", check(on_encoder("wet", 0.99)))
  contains("delta", check(on_encoder("delta", 1)))
  contains(ALL_WELL, check(function(project, encoder)
    project.settings.PROJECT_SRATE, encoder.chain_oversample_shift = 96000, 1
  end))
end)

-- Moves a track's last plugin into a container, which is in another. Returns the two.
local function bury(track)
  local plugin = table.remove(track.chain)
  local outer = model.new_plugin(track, "Container", { chain = {} })
  return outer, model.new_plugin(outer, "Container", { chain = { plugin } })
end

test("The check looks inside containers", function()
  contains(ALL_WELL, check(function(project) bury(project.master) end))
  contains("bypassed", check(function(project) bury(project.master).is_enabled = false end))
  contains("wet knob", check(function(project) bury(project.master).wet = 0.5 end))
  contains("comes after", check(function(project) model.new_plugin(select(2, bury(project.master)), "EQ") end))
  contains('USSR Send on "Bass" is oversampled', check(function(project)
    model.new_plugin(project.tracks[2], "USSR Send")
    bury(project.tracks[2]).instance_oversample_shift = 1
  end))
end)

test("An encoder in a container is not joined by a second", function()
  local project = model.new()
  project:select(project:add("Drums"))
  model.new_plugin(project.master, "USSR Encoder")
  bury(project.master)
  tools.refuses("encoder", project, "in a container")
end)

test("The check finds a gain that an envelope of one point sets", function()
  local function point(value, scaling)
    return function(project)
      project.master.envelopes["<VOLENV2"] =
        { kind = "envelope", point_count = 1, is_active = true, value = value, scaling = scaling }
    end
  end
  contains("envelope", check(point(0.5)))
  contains(ALL_WELL, check(point(1)))
  contains(ALL_WELL, check(point(716, 1)))
end)

test("The check finds the region matrix, and a second pass that would use up the sidecar", function()
  contains("region matrix", check(setting("RENDER_SETTINGS", 8)))
  contains(ALL_WELL, check(setting("RENDER_SETTINGS", 2048)))
  contains("second pass", check(function(project, encoder)
    project.settings.RENDER_SETTINGS, encoder.state["param.3"], encoder.state["sidecar.path"] = 2048, "1", "a.ussr"
  end))
end)
