-- Runs the ussr command. Its arguments are users' file names, which must reach it as they are.
local command = {}

-- No shell is involved, and a Windows path can hold no quotation mark. The installer puts ussr on the PATH.
local function run_on_windows(arguments)
  local result = reaper.ExecProcess('ussr.exe "' .. table.concat(arguments, '" "') .. '"', 0) or ""
  local status, output = result:match("^(%-?%d+)\r?\n(.*)")
  return status == "0", output or "The ussr command was not found. Install USSR, and start Reaper again."
end

-- A desktop's launcher need not have the installer's folder on its PATH.
local function run_in_shell(arguments)
  local words = { 'PATH="$PATH:$HOME/.local/bin" ussr' }
  for _, argument in ipairs(arguments) do words[#words + 1] = "'" .. argument:gsub("'", [['\'']]) .. "'" end
  local pipe = assert(io.popen(table.concat(words, " ") .. " 2>&1"))
  local output = pipe:read("a")
  return pipe:close() == true, output
end

--- Returns whether it succeeded, and what it printed.
function command.run(arguments)
  return (reaper.GetOS():match("^Win") and run_on_windows or run_in_shell)(arguments)
end

return command
