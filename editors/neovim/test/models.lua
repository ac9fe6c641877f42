local t = require("support")

local tests = {}

local FACTORIAL = [[
function factorial(n) {
    return n === 1 ? 1 : n * factorial(n - 1);
}
display("😀", "é") + stringify(factorial(3));]]

--- The texts that a split has highlighted in a buffer.
local function marked(split, buffer)
  local namespace = vim.api.nvim_create_namespace("sourcescope." .. split)
  return vim.tbl_map(function(mark)
    local _, row, column, extent = unpack(mark)
    local text = vim.api.nvim_buf_get_text(buffer, row, column, extent.end_row, extent.end_col, {})
    return table.concat(text, "\n")
  end, vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, { details = true }))
end

local function title()
  return vim.wo.winbar
end

--- Changes the last line of the program, and comes back to the split.
local function retype(text)
  t.keys("<C-w>pGcc" .. text .. "<Esc>")
  vim.api.nvim_exec_autocmds("TextChanged", { buffer = 0 }) -- A script has no main loop to do it.
  t.keys("<C-w>p")
end

tests[":SourceSteps steps with keys, and marks the redex in both windows"] = function()
  t.open(FACTORIAL)
  local source = vim.api.nvim_get_current_buf()
  vim.cmd("SourceSteps")
  t.shows(title, "^Step 1 of 18")
  t.keys("3np")
  t.equal(marked("steps", 0), { "factorial(3)", "3 === 1 ? 1 : 3 * factorial(3 - 1)" })
  t.equal(marked("steps", source), { "factorial(3)" })
  t.shows(t.text, 'substituting `3` for `n`.*Output:\né "😀"$')

  t.keys("cn")
  t.equal(vim.api.nvim_get_current_line(), '"😀" + stringify(3 * factorial(2))')
  t.equal(marked("steps", source), { "factorial(n - 1)" })
  t.keys("c")
  t.shows(title, "^Step 7 of")
  t.keys("<End>")
  t.shows(t.text, 'come to its value, `"😀6"`')
  t.keys("<Home>q")
  t.equal(marked("steps", source), {})
end

tests[":SourceSteps follows unsaved edits, in a course's folder"] = function()
  t.open_course()
  vim.cmd("SourceSteps call")
  t.shows(t.text, "const answer = twice%(21%)\nconst answer = 42")
  retype("twice(")
  t.shows(t.text, "^Line 7: ")
  retype("twice(true);")
  t.shows(t.text, "2 %* true\n\ngiven.js, line 2: `%*` expects")
  t.equal(t.read("course/week [1] é/answers.js"):find("true"), nil)
end

tests[":SourceSteps judges a prelude as a prelude, and advises no flag"] = function()
  t.write("sourcescope.toml", 'chapter = 1\nprelude = "given.js"')
  t.open("head(pair(1, 2)) + 3 + 4;", "given.js")
  vim.cmd("SourceSteps 2")
  t.shows(t.text, "^head%(pair")
  t.keys("<End>")
  t.shows(t.text, "\nLine 1: [^`]*Give :SourceSteps a larger count")
end

tests[":SourceCalls shows the tree, and an endless program holds nothing up"] = function()
  t.open("const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2);\nconst f = () => 1;\nfib(3) + f();")
  local source = vim.api.nvim_get_current_buf()
  vim.cmd("SourceCalls")
  t.shows(
    t.text,
    "^fib%(3%) → 2\n  fib%(2%) → 1\n.*Calls of fib: 5\n.*at once: 3\nSteps.*: 12$"
  )
  t.equal(marked("calls", 0), { "  fib(1) → 1  (repeated)" })
  t.keys("5n")
  t.equal(marked("calls", source), { "() => 1" })

  retype("fib(99);")
  t.shows(t.text, "^fib%(99%) did not return.*time limit")
  retype("f();")
  t.shows(t.text, "^f%(%) → 1")
  vim.cmd("SourceCalls fob")
  t.shows(t.text, "no function `fob`")
end

return tests
