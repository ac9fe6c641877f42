local t = require("support")

local tests = {}

local ACCOUNT = [[
function make_withdraw(balance) {
    const fee = 1;
    return amount => {
        const total = amount + fee;
        balance = balance - total;
        return balance;
    };
}
const w = make_withdraw(100);
const later = w(10);]]

local function marked()
  local marks = vim.api.nvim_get_namespaces()["sourcescope.component"]
  local mark = vim.api.nvim_buf_get_extmarks(0, marks, 0, -1, { details = true })[1]
  -- Typing over the component turns its mark inside out, until the adapter has heard of the edit.
  if not mark or (mark[2] == mark[4].end_row and mark[3] > mark[4].end_col) then
    return nil
  end
  return vim.api.nvim_buf_get_text(0, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {})[1]
end

--- The current line as it is shown, with the line that is shown under it.
local function explained()
  local marks = vim.api.nvim_get_namespaces()["sourcescope.explanation"]
  local line = vim.api.nvim_get_current_line()
  local under = ""
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, marks, -1, 0, { details = true })) do
    if mark[4].virt_text then
      line = line:sub(1, mark[3]) .. mark[4].virt_text[1][1] .. line:sub(mark[3] + 1)
    else
      for _, chunks in ipairs(mark[4].virt_lines) do
        under = under .. "\n" .. chunks[1][1]
      end
    end
  end
  return line .. under
end

local function stop_at(line, component)
  vim.cmd(tostring(line))
  vim.cmd("DapToggleBreakpoint")
  vim.cmd("DapContinue")
  t.becomes(marked, component)
end

local function continue_past_end()
  vim.cmd("DapContinue")
  t.shows(explained, "has finished")
  vim.cmd("DapContinue")
end

local function scopes()
  return vim.tbl_map(function(scope)
    local first = scope.name:find("^E%d") and (scope.variables or {})[1]
    return first and ("%s, %s = %s"):format(scope.name, first.name, first.value) or scope.name
  end, require("dap").session().current_frame.scopes or {})
end

tests["results while typing give way to the debugger"] = function()
  t.open(ACCOUNT .. "\nlater;")
  t.becomes(t.results, { "11 → 89" })
  stop_at(4, "const total = amount + fee;")
  t.becomes(t.results, {})
  vim.cmd("DapTerminate")
  t.becomes(t.results, { "11 → 89" })
end

tests["a breakpoint shows the chain of frames"] = function()
  t.open(ACCOUNT)
  stop_at(4, "const total = amount + fee;")
  t.becomes(scopes, {
    "E4: block, total = *unassigned*",
    "E3: amount => ..., amount = 10",
    "E2: block, fee = 1",
    "E1: make_withdraw, balance = 100",
    "Program",
    "Global",
    "Control",
    "Stash",
  })
  continue_past_end()
  t.becomes(require("dap").session, nil)
  t.becomes(marked, nil)
end

tests["a breakpoint stops in the second part of a course's .js file"] = function()
  vim.lsp.config("sourcescope", { settings = { sourcescope = { chapter = 1 } } })
  t.open_course()
  stop_at(7, "display(answer);")
  t.becomes(
    scopes,
    { "Question 2", "Question 1", "Prelude: given.js", "Global", "Control", "Stash" }
  )
end

tests["a restart saves every file, and keeps the chapter and the stepping"] = function()
  vim.lsp.config("sourcescope", { settings = { sourcescope = { chapter = 2 } } })
  t.open("export const a = 1;", "lib.sjs")
  t.keys("f1r5")
  t.open('import { a } from "./lib.sjs";\n1 + 2;\ndisplay(a * 11);\n3;', "main.sjs")
  stop_at(2, "1 + 2;")
  vim.cmd("SourceStepping statement")
  t.keys("0r7")
  vim.api.nvim_buf_set_lines(vim.fn.bufnr("lib.sjs"), 0, 1, true, { "export const a = 6;" })
  require("dap").restart()
  t.becomes(marked, "7 + 2;")
  for _, statement in ipairs({ "display(a * 11);", "3;" }) do
    vim.cmd("DapStepInto")
    t.becomes(marked, statement)
  end
  t.shows(t.other_window, "66")

  -- Starting the same configuration again is a restart too, but one without the defaults.
  local said = t.notifications()
  t.keys("cclet b = 3;<Esc>")
  require("dap").run(require("dap").configurations.source[1])
  t.shows(said, "needs%-later%-chapter")
  t.becomes(marked, "3;") -- The old run is still there.
end

tests["a restart stops at a breakpoint that has moved with its line"] = function()
  t.open("1;\n2;\n3;")
  stop_at(2, "2;")
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "8;", "9;" })
  t.becomes(marked, nil)
  require("dap").restart()
  t.becomes(marked, "2;")
end

tests["after an edit, the debugger shows the text that is running"] = function()
  t.open("1;\n2;\n3;\n4;")
  local file = vim.api.nvim_get_current_buf()
  stop_at(2, "2;")
  t.keys("ggO0;<Esc>")
  t.shows(t.other_window, "has changed")
  t.becomes(marked, nil)

  stop_at(5, "4;")
  t.equal(vim.fn.line("."), 4)
  t.equal(vim.bo.modifiable, false)
  t.shows(function()
    return vim.wo.winbar
  end, "%(running%), read%-only")

  require("dap").restart()
  t.becomes(vim.api.nvim_get_current_buf, file)
  t.becomes(marked, "2;")
  t.equal(vim.fn.line("."), 3)
  t.equal(vim.wo.winbar, "")
  t.shows(t.other_window, "has changed.*\nThe run has restarted, with the new text")
end

tests["the text that was running goes when its run ends"] = function()
  t.open("1;\n2;\n3;")
  local file = vim.api.nvim_get_current_buf()
  stop_at(1, "1;")
  t.keys("ggO0;<Esc>")
  t.becomes(marked, nil)
  for _, statement in ipairs({ "2;", "3;" }) do
    vim.cmd("DapStepOver")
    t.becomes(marked, statement)
    t.equal(vim.bo.modifiable, false)
  end
  continue_past_end()
  t.becomes(vim.api.nvim_get_current_buf, file)
  t.equal(vim.wo.winbar, "")
end

tests["an error shows its whole reason, and commands go back from it"] = function()
  local said = t.notifications()
  vim.cmd("40vnew")
  t.open('const a = 1;\nconst b = a + "one";')
  vim.cmd("SourceStepBack")
  t.shows(said, "No Source program is being debugged")
  vim.cmd("DapContinue")
  t.becomes(marked, 'a + "one"')
  t.shows(explained, '↳ `%+` expects.*"one".*\n↳ :SourceStepBack')
  for line in explained():gmatch("[^\n]+") do
    assert(vim.fn.strdisplaywidth(line) <= 40, line)
  end
  vim.cmd("SourceStepBack")
  t.becomes(marked, '"one"')
  vim.cmd("SourceReverseContinue")
  t.becomes(marked, "const a = 1;")
end

tests[":SourceWhy leads from an error to its cause"] = function()
  t.open("function half(n) {\n    return n / 2;\n}\nconst i = half(3);\n[7, 8][i];")
  local code = vim.api.nvim_get_current_buf()
  local function numbered()
    local marks = vim.api.nvim_get_namespaces()["sourcescope.origin"]
    return #vim.api.nvim_buf_get_extmarks(code, marks, 0, -1, {})
  end
  vim.cmd("DapContinue")
  t.becomes(marked, "[7, 8][i]")
  vim.cmd("SourceWhy")
  t.shows(t.text, "^%(1%) .*:4  `i` was declared with 1.5.*%(3%) .*:2  1.5 was computed")
  t.equal(numbered(), 3)
  t.keys("G<CR>")
  t.becomes(marked, "n / 2")
  vim.cmd("SourceWhy")
  t.shows(t.text, "^%(1%) .*:4  3 was the argument for `n` in `half%(3%)`")
  t.keys("q")
  t.equal({ numbered(), vim.fn.winnr("$") }, { 0, 1 })
end

tests[":SourceWhy means the name under the cursor, and not another of its spelling"] = function()
  t.open("const f = xs =>\n    xs + 1;\nconst g = xs => f(xs * 2) + 1;\ng(5);")
  stop_at(2, "xs + 1")
  t.keys("3G0fxl")
  vim.cmd("SourceWhy")
  t.shows(t.text, "^%(1%) .*:4  5 was the argument for `xs` in `g%(5%)`")
end

tests["the end of a run leads back to a displayed line"] = function()
  t.open("const f = x => display(x);\nf(1) + f(2);")
  stop_at(2, "f(1) + f(2);")
  vim.cmd("DapContinue")
  t.shows(explained, "has finished, and its value is 3")
  t.will_select("^1$")
  vim.cmd("SourceOutput")
  t.becomes(marked, "display(x)")
  t.equal(require("dap").session().current_frame.name, "f(1)")
end

tests["a call of the tree can be debugged"] = function()
  t.open("const f = n => n === 0 ? 0 : 1 + f(n - 1);\nf(2);")
  vim.cmd("SourceCalls")
  t.shows(t.text, "f%(1%)")
  t.keys("nd")
  t.becomes(marked, "n === 0 ? 0 : 1 + f(n - 1)")
  t.equal(require("dap").session().current_frame.name, "f(1)")
end

tests["the diagram of one program is not passed off as another's"] = function()
  t.open("const first = 1;\nfirst;", "a.sjs")
  stop_at(2, "first;")
  vim.cmd("SourceDiagram")
  local split = vim.fn.win_getid(2)
  local function shown()
    return vim.wo[split].winbar .. t.text(vim.fn.winbufnr(split))
  end
  t.shows(shown, "first")
  vim.cmd("DapTerminate")
  t.shows(shown, "has ended. This was its last stop")

  t.open("while (true) {}", "b.sjs")
  vim.cmd("DapContinue")
  t.becomes(shown, "The program is running. Its diagram will be here when it stops.")
  vim.cmd("DapTerminate")
  t.shows(shown, "^The program has ended without stopping")
end

tests["a step is explained, and the environment's changes can be followed"] = function()
  t.open('let é = 0;\né = 6 * 7;\n"between";\né = 1;\n"end";')
  stop_at(2, "é = 6 * 7;")
  for _, component in ipairs({ "é = 6 * 7", "6 * 7", "6", "7", "6 * 7", "é = 6 * 7" }) do
    vim.cmd("DapStepInto")
    t.becomes(marked, component)
  end
  t.shows(explained, "^é = ‹6 %* 7 ⇒ 42›;\n↳ .*é")

  local function value()
    local frame = require("dap").session().current_frame
    return frame and vim.tbl_get(frame, "scopes", 1, "variables", 1, "value")
  end
  vim.cmd("SourceNextChange")
  t.becomes(value, "42")
  vim.cmd("SourceNextChange")
  t.becomes(value, "1")
  vim.cmd("SourcePreviousChange")
  t.becomes(value, "42")
end

tests["steps go by component, back, and by statement on request"] = function()
  t.open("1;")
  t.keys('ccconst s = "😀" + "é";<CR>s;<Esc>') -- Unsaved.
  stop_at(1, 'const s = "😀" + "é";')
  for _, component in ipairs({ '"😀" + "é"', '"😀"', '"é"' }) do
    vim.cmd("DapStepInto")
    t.becomes(marked, component)
  end
  vim.cmd("SourceStepBack")
  t.becomes(marked, '"😀"')
  vim.cmd("SourceStepping statement")
  vim.cmd("DapStepInto")
  t.becomes(marked, "s;")
end

tests["the user's own configuration is kept"] = function()
  local own = { type = "sourcescope", request = "launch", name = "Mine", program = "${file}" }
  require("dap").configurations.source =
    { vim.tbl_extend("error", own, { stepping = "statement" }) }
  t.open("1 + 2;\n3 + 4;")
  stop_at(1, "1 + 2;")
  vim.cmd("DapStepInto")
  t.becomes(marked, "3 + 4;")
end

tests["the chapter comes from the comment, then from the settings"] = function()
  vim.lsp.config("sourcescope", { settings = { sourcescope = { chapter = 1 } } })
  local said = t.notifications()
  t.open("pair(1, 2);")
  vim.cmd("DapContinue")
  t.shows(said, "needs%-later%-chapter")
  t.becomes(require("dap").session, nil)
  vim.cmd("SourceChapter 2")
  stop_at(2, "pair(1, 2);")
end

tests["the console opens for output, and answers prompt"] = function()
  vim.lsp.config("sourcescope", { settings = { sourcescope = { variant = "explicit-control" } } })
  t.open('call_cc(k => k(prompt("Name?"))) + "!";')
  vim.cmd("DapContinue")
  t.shows(t.other_window, "Name%?")
  require("dap").repl.execute("Ada")
  t.shows(t.other_window, '"Ada!"')
end

tests[":SourceDiagram follows the debugger"] = function()
  t.open(ACCOUNT)
  stop_at(4, "const total = amount + fee;")
  vim.cmd("SourceDiagram")
  t.shows(t.other_window, "total[ :=]+%*unassigned%*")
  local split = vim.fn.win_getid(2)
  local function cursor_line()
    return vim.fn.getbufoneline(vim.fn.winbufnr(split), vim.fn.line(".", split))
  end
  t.shows(cursor_line, "current")
  require("dap").up()
  t.becomes(marked, "w(10)")
  t.shows(cursor_line, "selected")
  vim.cmd("DapStepOver")
  t.becomes(marked, "balance = balance - total;")
  t.shows(t.other_window, "total[ :=]+11")
  require("dap").step_back()
  t.shows(t.other_window, "total[ :=]+%*unassigned%*")

  local function notice()
    return vim.wo[split].winbar
  end
  continue_past_end()
  t.shows(notice, "has ended")
  vim.cmd("SourceDiagram")
  t.becomes(notice, "")
end

tests[":SourceMedia follows the debugger, and views a value"] = function()
  local page = t.browser()
  t.open('import { heart, sail, show } from "rune";\nshow(heart);\nshow(sail);\n1;')
  stop_at(4, "1;")
  vim.cmd("SourceMedia")
  t.equal(page(), { "Rune, line 2: PNG", "Rune, line 3: PNG" })
  vim.cmd("SourceStepping statement")
  require("dap").step_back()
  t.becomes(marked, "show(sail);")
  vim.cmd("SourceMedia")
  t.equal(page(), { "Rune, line 2: PNG" })
  vim.cmd("SourceMedia false || true ? sail : heart")
  t.becomes(page, { "Rune: PNG" })
end

tests[":SourceMedia has what draw_data has drawn so far, and draws any pair"] = function()
  local page = t.browser()
  t.open("const xs = list(1, 2);\ndraw_data(xs);\n1;")
  stop_at(3, "1;")
  vim.cmd("SourceMedia")
  t.equal(page(), { "Box-and-pointer diagram, line 2: svg" })
  vim.cmd("SourceMedia tail(xs)")
  t.becomes(page, { "Box-and-pointer diagram: svg" })
end

return tests
