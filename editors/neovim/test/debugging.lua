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
  return mark
    and vim.api.nvim_buf_get_text(0, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {})[1]
end

local function stop_at(line, component)
  vim.cmd(tostring(line))
  vim.cmd("DapToggleBreakpoint")
  vim.cmd("DapContinue")
  t.becomes(marked, component)
end

local function scopes()
  return vim.tbl_map(function(scope)
    local first = scope.name:find("^E%d") and (scope.variables or {})[1]
    return first and ("%s, %s = %s"):format(scope.name, first.name, first.value) or scope.name
  end, require("dap").session().current_frame.scopes or {})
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
  vim.cmd("DapContinue")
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

tests["a restart saves the program"] = function()
  t.open("1 + 2;")
  stop_at(1, "1 + 2;")
  t.keys("0r7")
  require("dap").restart()
  t.becomes(marked, "7 + 2;")
  t.equal(t.read(vim.fn.expand("%")), "7 + 2;")
end

tests["steps go by component, back, and by statement on request"] = function()
  t.open("1;")
  t.keys('ccconst s = "😀" + "é";<CR>s;<Esc>') -- Unsaved.
  stop_at(1, 'const s = "😀" + "é";')
  for _, component in ipairs({ '"😀" + "é"', '"😀"', '"é"' }) do
    vim.cmd("DapStepInto")
    t.becomes(marked, component)
  end
  require("dap").step_back()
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
  vim.cmd("DapContinue")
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

return tests
