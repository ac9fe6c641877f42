local t = require("support")

local tests = {}

tests[":SourceChapter writes the first line"] = function()
  t.open("let x = 1;")
  vim.cmd("SourceChapter 2")
  t.equal(t.text(), "// chapter=2\nlet x = 1;")
  t.becomes(t.errors, { "2:1 needs-later-chapter" })
  t.will_select("§3")
  vim.cmd("SourceChapter")
  t.equal(t.text(), "// chapter=3\nlet x = 1;")
  t.becomes(t.errors, {})

  local said = t.notifications()
  vim.cmd("SourceChapter 7")
  t.shows(said, "no chapter `7`")
end

tests[":SourceRun saves, runs and reuses its window"] = function()
  t.open("1;")
  t.keys("ccdisplay(6 * 7);<Esc>")
  vim.cmd("SourceRun")
  t.shows(t.other_window, "^42\n42\n")
  t.keys('ccprompt("Name?") + "!";<Esc>')
  vim.cmd("SourceRun")
  t.shows(t.other_window, "^Name%?")
  vim.fn.chansend(vim.bo[vim.fn.winbufnr(2)].channel, "Ada\r")
  t.shows(t.other_window, '"Ada!"')
end

tests[":SourceRun takes the chapter from the comment, then from the settings"] = function()
  vim.lsp.config("sourcescope", { settings = { sourcescope = { chapter = 1 } } })
  t.open("pair(1, 2);")
  t.becomes(t.errors, { "1:1 needs-later-chapter" })
  vim.cmd("SourceRun")
  t.shows(t.other_window, "needs%-later%-chapter")
  vim.cmd("SourceChapter 2 | SourceRun")
  t.shows(t.other_window, "^%[1, 2%]")
end

tests[":SourceMedia opens what the latest run drew and played"] = function()
  local said = t.notifications()
  local page = t.browser()
  t.open([[
import { heart, show } from "rune";
import { play, sine_sound } from "sound";
draw_data(list(1, 2));
show(heart);
play(sine_sound(440, 0.1));
"The end";]])
  vim.cmd("SourceMedia")
  t.shows(said, "Run the program first")
  vim.cmd("SourceRun")
  t.shows(t.other_window, "The end")
  vim.cmd("SourceMedia")
  t.equal(page(), { "001.png: PNG", "002.wav: WAVE", "data-001.svg: svg" })
  t.equal(vim.fn.isdirectory("sourcescope-media"), 1)
  vim.api.nvim_exec_autocmds("VimLeavePre", { group = "sourcescope.media" })
  t.equal(vim.fn.isdirectory("sourcescope-media"), 0)

  t.keys("ggcG42;<Esc>")
  vim.cmd("SourceRun")
  t.shows(t.other_window, "^42")
  vim.cmd("SourceMedia")
  t.shows(said, "drawn and played nothing")
end

tests[":SourceDiagram draws the end of the file, or a line"] = function()
  t.open("const early = 1;\nconst late = 42;")
  vim.cmd("SourceDiagram")
  t.shows(t.other_window, "late[ :=]+42")
  vim.cmd("2SourceDiagram control")
  t.shows(t.other_window, "late[ :=]+%*unassigned%*")
  t.shows(t.other_window, "Control")
end

tests["a missing program is reported"] = function()
  vim.lsp.config("sourcescope", { cmd = { "no-such-program", "lsp" } })
  local said = t.notifications()
  t.edit("1;")
  t.shows(said, "^sourcescope: `no%-such%-program` was not found[^\n]*$")
  vim.cmd("checkhealth sourcescope")
  t.shows(t.text, "ERROR `no%-such%-program` does not start")
end

tests[":checkhealth finds the program and the server"] = function()
  t.open("1;")
  vim.cmd("checkhealth sourcescope")
  t.shows(t.text, "OK sourcescope %d.*OK The language server is running.*nvim%-dap is not")
end

-- The tags are committed, since plugin managers make none for a subfolder.
tests["the help has every command, and its tags are current"] = function()
  vim.cmd("noautocmd help sourcescope.txt") -- Some builds of Neovim lack the parser for help.
  local doc = vim.fn.expand("%:p:h")
  vim.uv.fs_copyfile(doc .. "/sourcescope.txt", "sourcescope.txt")
  vim.cmd.helptags(".")
  t.equal(vim.fn.readfile(doc .. "/tags"), vim.fn.readfile("tags"))
  local tags = vim.iter(vim.fn.readfile("tags")):map(function(line)
    return line:match("^:(%w+)")
  end)
  t.equal(tags:totable(), vim.fn.getcompletion("Source", "command"))
end

return tests
