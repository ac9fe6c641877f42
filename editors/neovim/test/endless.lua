-- Programs that do not end, in the debugger and in the terminal of :SourceRun.

local t = require("support")

local tests = {}

local SILENT = "function f(n) {\n    return f(n);\n}\nf(3);"
local COUNT_UP = "function up(n) {\n    display(n);\n    return up(n + 1);\n}\nup(0);"
local FLOODING = "more than the editor can show"

local function is_stopped()
  return require("sourcescope.session").frame() ~= nil
end

local function pause()
  vim.cmd("DapPause")
  t.becomes(is_stopped, true)
end

tests["the debugger says that a silent program runs, and can pause it before any stop"] = function()
  t.open(SILENT, "main.sjs")
  vim.cmd("DapContinue")
  t.shows(t.other_window, "still running, in f%(3%), at main.sjs:2.*\n:DapPause pauses it")
  pause()
  vim.cmd("DapContinue")
  vim.cmd("DapTerminate")
  t.shows(t.other_window, "was stopped in f%(3%), at main.sjs:2")
  t.becomes(require("dap").session, nil)
end

tests["the debugger keeps the beginning and the end of a flood"] = function()
  t.open(COUNT_UP)
  vim.cmd("DapContinue")
  t.shows(t.other_window, FLOODING)
  pause()
  local console = t.other_window()
  assert(console:find("0\n1\n2\n", 1, true) and console:find("%d lines are left out ...\n%d+\n"))
end

tests["the message of an endless recursion stays in view above its trace"] = function()
  t.open("display(1);\nfunction f(n) { return n * f(n - 1); }\nf(5);")
  local launch = { type = "sourcescope", request = "launch", name = "Run", program = "${file}" }
  require("dap").run(vim.tbl_extend("error", launch, { noDebug = true, maxMemory = 8 }))
  t.shows(t.other_window, "in Program")
  t.becomes(require("dap").session, nil)
  local console = vim.fn.win_getid(2)
  assert(vim.fn.getbufoneline(vim.fn.winbufnr(console), vim.fn.line("w0", console)):find("limit"))
end

for name, program in pairs({
  drawings = "while (true) { draw_data(pair(1, 2)); }",
  ["ever longer lines"] = "function stars(s) { display(s); return stars(s + '*'); }\nstars('');",
}) do
  tests["the debugger can pause endless " .. name] = function()
    t.open(program)
    vim.cmd("DapContinue")
    t.shows(t.other_window, FLOODING)
    pause()
  end

  tests[":SourceStop ends endless " .. name] = function()
    t.open(program)
    vim.cmd("SourceRun")
    t.shows(t.other_window, FLOODING)
    vim.cmd("SourceStop")
    t.shows(t.other_window, "The program was interrupted")
  end
end

for name, program in pairs({
  pictures = 'import { show, heart } from "rune";\nwhile (true) { show(heart); }',
  sounds = 'import { play, sine_sound } from "sound";\nwhile (true) { play(sine_sound(440, 1)); }',
}) do
  tests["the debugger can pause endless " .. name] = function()
    local said = t.notifications()
    t.open(program)
    vim.cmd("DapContinue")
    t.shows(said, ":SourceMedia opens")
    pause()
  end
end

tests["the debugger can pause and stop endless questions"] = function()
  t.open('while (true) { prompt("Again?"); }')
  vim.cmd("DapContinue")
  t.shows(t.other_window, "Again%?")
  require("dap").repl.execute("yes")
  t.shows(t.other_window, "Again%?.*Again%?")
  pause()
  vim.cmd("DapTerminate")
  t.becomes(require("dap").session, nil)
end

tests[":SourceRun says that a silent program runs, and :SourceStop where it was"] = function()
  local said = t.notifications()
  t.open(SILENT, "main.sjs")
  vim.cmd("SourceRun")
  t.shows(t.other_window, "still running, in f%(3%), at main.sjs:2")
  local function notice()
    return vim.wo[vim.fn.win_getid(2)].winbar
  end
  t.shows(notice, ":SourceStop")
  vim.cmd("SourceStop")
  t.shows(t.other_window, "was interrupted.*return f%(n%)")
  t.becomes(notice, "")
  vim.cmd("SourceStop")
  t.shows(said, "Nothing that :SourceRun has started")
end

tests[":SourceRun keeps the beginning and the end of a flood"] = function()
  t.open(COUNT_UP)
  vim.cmd("SourceRun")
  t.shows(t.other_window, FLOODING)
  vim.cmd("SourceStop")
  -- The terminal of Neovim 0.11 may put an empty line above a flood.
  t.shows(t.other_window, "^\n?0\n1\n2\n.*%d lines are left out ...\n%d+\n.*was interrupted")
end

-- Neovim's terminal is also the one at hand in which to test `sourcescope debug`.

local function debug_in_terminal(program, arguments)
  t.write("main.sjs", program)
  local command = vim.list_extend({ "sourcescope", "debug", "main.sjs" }, arguments)
  local job = vim.fn.jobstart(command, { term = true })
  return function(keys)
    vim.fn.chansend(job, keys)
  end
end

tests["the terminal debugger says that a silent program runs"] = function()
  local press = debug_in_terminal(SILENT, { "--break=2 if n === 0" })
  t.shows(t.text, "Still running, in f%(3%), at main.sjs:%d. Ctrl%-C pauses it.")
  press("\3")
  t.shows(t.text, "Paused, in f%(3%)")
end

tests["the terminal debugger gives up a huge line at Ctrl-C"] = function()
  local program = "let s = '*';\nfor (let i = 0; i < 27; i = i + 1) { s = s + s; }\ndisplay(s);\n0;"
  local press = debug_in_terminal(program, { "--break=4" })
  t.shows(t.text, "%*%*%*%*")
  press("\3")
  t.shows(t.text, "%d characters left out.*%(debug%)")
end

return tests
