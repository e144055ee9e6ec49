local model = require("project")
local tools = require("tools")

local test, equal, contains = tools.test, tools.equal, tools.contains

local STATE = "<ITEM\nPOSITION 12.5\nIGUID {1}\nPLAYRATE 1.1\nGUID {2}\n>"

-- The song is on the last track of a folder.
local function project_with(item)
  local project = model.new()
  project:add("Samples", { I_FOLDERDEPTH = 1 })
  project:add("Mix", { I_FOLDERDEPTH = -1 }).items = { item }
  project:add("Beat")
  project.selected_items = { item }
  return project
end

test("Splitting needs one item that plays a file forwards", function()
  tools.refuses("split", model.new(), "Select the one item")
  tools.refuses("split", project_with({}), "no audio file")
  tools.refuses("split", project_with({ path = "song.wav", is_reversed = true }), "reversed")
end)

test("On Windows the command gets the file name with no shell between, and its complaint is shown", function()
  local project = project_with({ path = [[C:\100%PATH% & more.wav]] })
  project.system = "Win64"
  function project.execute(line)
    contains([[ussr.exe "split" "C:\100%PATH% & more.wav" "--output" "]], line)
    return "1\nNo USSR data was found in it."
  end
  tools.refuses("split", project, "No USSR data")
  function project.execute() end
  tools.refuses("split", project, "was not found")
end)

-- For ReaperActionTests, which supplies the real command and a song. Prints the tracks, then colours and files.
tools.test("split song", function()
  local file <close> = assert(io.open(tools.scratch .. "/song path"))
  local item = { path = file:read("a"), state = STATE }
  local project = project_with(item)

  contains("has a track for each object", tools.run("split", project))

  equal(1, #project.undo_steps)
  equal(1, item.B_MUTE)
  print(project:outline())
  local seen = {}
  for index = 4, #project.tracks - 1 do
    local track = project.tracks[index]
    local copy = track.items[1]
    equal(STATE:gsub("%b{}", ""), (copy.state:gsub("%b{}", "")))
    for _, own in ipairs({ track.colour, copy.state:match("(%b{}).*(%b{})") }) do
      equal(nil, seen[own])
      seen[own] = true
    end
    local red, green, blue = string.pack("<I4", track.colour):byte(1, 3)
    print(("%02X%02X%02X %s"):format(red, green, blue, copy.path))
  end
end)
