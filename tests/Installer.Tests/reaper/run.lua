-- lua run.lua SCRIPTS SCRATCH TEST: runs the test of that name on the actions in the folder SCRIPTS.
local scripts, scratch, wanted = ...
package.path = arg[0]:gsub("run%.lua$", "?.lua;") .. package.path

local stand_in = require("stand_in")
local tools = { scratch = scratch }

function tools.run(action, project)
  project.resource_path = scratch
  local title = ({ check = "Check before render", split = "Split item into objects" })[action] or "Set up " .. action
  return stand_in(("%s/USSR %s.lua"):format(scripts, title), project)
end

function tools.equal(expected, actual)
  if expected ~= actual then error(("expected %s\n but got %s"):format(expected, actual), 2) end
end

function tools.lacks(part, text)
  if text:find(part, 1, true) then error(("did not expect %s\n within %s"):format(part, text), 2) end
end

function tools.contains(part, text)
  if not text:find(part, 1, true) then error(("expected %s\n within %s"):format(part, text), 2) end
end

--- Checks that the action gives this reason, and leaves the project and its undo history as they were.
function tools.refuses(action, project, reason)
  local before, steps = project:snapshot(), #project.undo_steps
  local message = tools.run(action, project)
  tools.contains(reason, message)
  tools.contains("Nothing was changed", message)
  tools.equal(before, project:snapshot())
  tools.equal(steps, #project.undo_steps)
end

local tests = {}
function tools.test(name, body) tests[name] = body end

package.loaded.tools = tools
require("encoder_tests")
require("decoder_tests")
require("check_tests")
require("split_tests")
require("plugin_exchange")
assert(tests[wanted], "there is no such test")()
