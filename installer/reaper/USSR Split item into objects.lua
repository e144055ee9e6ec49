-- Turns the selected item into a folder with a track for each object. The folder "ussr" must be beside this file.
local folder = debug.getinfo(1, "S").source:match("^@(.*[/\\])") or ""
package.path = folder .. "?.lua;" .. package.path

require("ussr.action").run("Split item into USSR objects", require("ussr.split"))
