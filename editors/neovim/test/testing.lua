local t = require("support")

local tests = {}

local PROGRAM = [[
function sum(xs) {
    return is_null(xs) ? 1 : head(xs) + sum(tail(xs));
}
sum(null); // returns 1
sum(list(1, 2)); // returns 3]]
local TESTS = [[
// Test pairs
sum(pair(1, 2)); // returns 3
// Test lists
list(sum(null), "é"); // returns list(0, "é")]]

--- As "file:line text". What `:cnext` passes by is in brackets.
local function listed()
  return vim.tbl_map(function(item)
    local file = vim.fs.basename(vim.fn.bufname(item.bufnr))
    local text = item.lnum > 0 and ("%s:%d %s"):format(file, item.lnum, item.text) or item.text
    return item.valid == 1 and text or "(" .. text .. ")"
  end, vim.fn.getqflist())
end

local function stopped_in()
  local session = require("dap").session()
  local frame = session and session.stopped_thread_id and session.current_frame
  return frame and ("%s %s:%d"):format(frame.name, vim.fn.expand("%:t"), vim.fn.line("."))
end

tests["verdicts follow the text, and a code action writes an expectation"] = function()
  t.open(PROGRAM .. "\nsum(list(5));")
  t.becomes(t.results, { "4 ✓ passes", "5 ✗ got 4", "6 → 6" })
  t.will_select("Add the expectation")
  t.keys("Ggra")
  t.becomes(vim.api.nvim_get_current_line, "sum(list(5)); // returns 6")
  t.becomes(t.results, { "4 ✓ passes", "5 ✗ got 4", "6 ✓ passes" })
  t.keys("2Gf1r0")
  t.becomes(t.results, { "4 ✗ got 0", "5 ✓ passes", "6 ✗ got 5" })
end

tests[":SourceTest lists what does not pass, also in the file of tests"] = function()
  local said = t.notifications()
  t.write("sum.test.sjs", TESTS)
  t.open(PROGRAM, "sum.sjs")
  vim.cmd("SourceTest")
  t.becomes(said, "1 of 4 tests passed.")
  local function list()
    return table.concat(listed(), "\n")
  end
  t.shows(list, "^sum.sjs:5 sum%(list%(1, 2%)%): expected 3, but got 4\n")
  t.shows(list, "\nsum.test.sjs:1 pairs: `head` expects a pair.*\n%(sum.sjs:2 in sum%(2%)%)\n")
  t.equal(vim.fn.expand("%"), "sum.sjs")
  vim.cmd("cfirst | cnext | cnext")
  t.equal(vim.api.nvim_get_current_line(), 'list(sum(null), "é"); // returns list(0, "é")')
end

tests[":SourceTest lists an error outside the tests once"] = function()
  local said = t.notifications()
  t.write("a.test.sjs", "2; // returns 2")
  t.open("lost;\n1; // returns 1", "a.sjs")
  vim.cmd("SourceTest")
  t.becomes(said, "2 of 2 tests passed.")
  t.equal(listed(), { "a.sjs:1 The name `lost` is not declared. Did you mean `list`?" })
end

tests[":SourceTest empties its list when all pass, saved or not"] = function()
  local said = t.notifications()
  t.open("1 + 1; // returns 3")
  vim.cmd("SourceTest")
  t.becomes(said, "0 of 1 test passed.")
  t.equal(vim.fn.winnr("$"), 2)
  t.keys("$r2")
  vim.cmd("SourceTest")
  t.shows(said, "1 of 1 test passed.")
  t.equal({ listed(), vim.fn.winnr("$") }, { {}, 1 })
end

tests[":SourceTest says how to write one, and can be stopped"] = function()
  local said = t.notifications()
  t.open("const f = n => f(display(n));\nf(1);")
  vim.cmd("SourceTest")
  t.shows(said, "Found no tests.*// returns 120")
  t.keys("GA // returns 1<Esc>")
  vim.cmd("SourceTest | SourceStop")
  t.shows(said, "have been stopped.$")
  t.keys("cc2; // returns 2<Esc>")
  vim.cmd("SourceTest")
  t.shows(said, "stopped.\n1 of 1 test passed.$")
end

tests[":SourceDebugTest stops in the function, for one test after another"] = function()
  t.write("sum.sjs", PROGRAM)
  t.open(TESTS, "sum.test.sjs")
  vim.cmd("2 | SourceDebugTest")
  t.shows(function()
    return stopped_in() or ""
  end, "^sum%(.*1, 2.*%) sum.sjs:2$")
  vim.cmd("4 | SourceDebugTest")
  t.becomes(stopped_in, "sum(null) sum.sjs:2")
end

tests[":SourceDebugTest says that a line has no test"] = function()
  local said = t.notifications()
  t.open(PROGRAM)
  vim.cmd("SourceDebugTest")
  t.shows(said, "There is no test on line 1")
end

return tests
