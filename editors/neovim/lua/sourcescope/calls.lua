-- `:SourceCalls`: the tree of a program's calls, a line for each.

local complain = require("sourcescope.complain")
local Follower = require("sourcescope.follower")

local M = {}

local KEYS_HELP = "n next  p back  za fold  d debug  q close"

---@class sourcescope.Call As `sourcescope trace --format json` gives it.
---@field name string
---@field function integer
---@field began integer
---@field arguments string[]
---@field result? string
---@field tail boolean
---@field repeated boolean
---@field children sourcescope.Call[]
---@field folded integer

---@class sourcescope.Trace
---@field functions (sourcescope.Place|{ name: string, calls: integer })[]
---@field mostPending integer
---@field steps integer
---@field tree sourcescope.Call[]
---@field folded integer
---@field errors sourcescope.Problem[]

---@class sourcescope.Row
---@field text string
---@field place? sourcescope.Place That of the function which the line is about.
---@field is_repeated? boolean
---@field began? integer That of the call which the line is about.

---@type sourcescope.Row[]
local rows = {}
--- The cursor's line in the last tree, which a half typed program must not cost the student.
local position = 1
---@type sourcescope.Follower
local split

---@param call sourcescope.Call
---@return string
local function describe(call)
  local name = call.name:find("=>") and "(" .. call.name .. ")" or call.name
  return ("%s(%s) %s%s%s"):format(
    name,
    table.concat(call.arguments, ", "),
    call.result and "→ " .. call.result or "did not return",
    call.tail and "  (tail call)" or "",
    call.repeated and "  (repeated)" or ""
  )
end

--- The lines are indented by their level, so that Neovim can fold them.
---@param trace sourcescope.Trace
---@param calls sourcescope.Call[]
---@param folded integer
---@param indent string
local function add_calls(trace, calls, folded, indent)
  for _, call in ipairs(calls) do
    local place = trace.functions[call["function"] + 1]
    local text = indent .. describe(call)
    local row = { text = text, place = place, is_repeated = call.repeated, began = call.began }
    table.insert(rows, row)
    add_calls(trace, call.children, call.folded, indent .. "  ")
  end
  if folded > 0 then
    table.insert(rows, { text = ("%s… %d more"):format(indent, folded) })
  end
end

local function follow_cursor()
  if #rows > 0 then
    position = split:cursor()
    split:outline(rows[position] and rows[position].place)
  end
end

---@param trace sourcescope.Trace
local function show(trace)
  rows = {}
  local problems = split:problem_lines(trace.errors)
  if #trace.functions == 0 then
    local nothing = { "The program has called no function of its own." }
    split:set_lines(#problems > 0 and vim.list_slice(problems, 2) or nothing)
    return
  end
  add_calls(trace, trace.tree, trace.folded, "")
  table.insert(rows, { text = "" })
  for _, each in ipairs(trace.functions) do
    table.insert(rows, { text = ("Calls of %s: %d"):format(each.name, each.calls), place = each })
  end
  table.insert(rows, { text = ("Most calls pending at once: %d"):format(trace.mostPending) })
  table.insert(rows, { text = ("Steps, with the library's: %d"):format(trace.steps) })

  local lines = vim.tbl_map(function(row)
    return (row.text:gsub("\n", " "))
  end, rows)
  split:set_lines(vim.list_extend(lines, problems))
  for index, row in ipairs(rows) do
    if row.is_repeated then
      split:mark("SourcescopeRepeated", { index - 1, 0 }, { index - 1, #row.text })
    end
  end
  split:cursor(position)
  follow_cursor()
end

split = Follower.new("calls", show)

---@param distance integer
---@return function
local function move(distance)
  return function()
    split:cursor(split:cursor() + distance * vim.v.count1)
    follow_cursor()
  end
end

local function debug_call()
  local row = rows[split:cursor()]
  local has_dap, dap = pcall(require, "dap")
  if not has_dap then
    return complain("Debugging needs the plugin nvim-dap.")
  elseif not (row and row.began) then
    return complain("This line is not a call.")
  end
  split:go_to_program()
  dap.run({
    type = "sourcescope",
    request = "launch",
    name = "Debug this call",
    program = "${file}",
    stopAtCall = row.began,
  })
end

local KEYS = {
  ["n"] = move(1),
  ["<Right>"] = move(1),
  ["p"] = move(-1),
  ["<Left>"] = move(-1),
  ["d"] = debug_call,
}

---@param names string[] The functions to show. If there are none, all are shown.
function M.open(names)
  local subcommand = { "trace" }
  for _, name in ipairs(names) do
    table.insert(subcommand, "--function=" .. name)
  end
  if split:open(subcommand, KEYS) then
    rows = {}
    position = 1
    split:set_title("Calls   " .. KEYS_HELP)
    split:on_cursor_moved(follow_cursor)
    vim.cmd("setlocal nowrap cursorline shiftwidth=2 foldmethod=indent foldlevel=99")
  end
end

return M
