-- `:SourceSteps`: the substitution model, a step at a time or as its lines by call.

local Follower = require("sourcescope.follower")
local complain = require("sourcescope.complain")

local M = {}

local KEYS_HELP = "n next  p back  c by call  q close"

---@class sourcescope.Step As `sourcescope reduce --format json` gives it.
---@field program string
---@field explanation string
---@field redexRange? [integer, integer]
---@field resultRanges [integer, integer][]
---@field source? sourcescope.Place
---@field displayed string
---@field byCall? sourcescope.Step[]

---@type { steps: sourcescope.Step[], errors: sourcescope.Problem[] }
local reduction = { steps = {}, errors = {} }
--- The lines by call, each with the number of its step.
---@type { line: sourcescope.Step, step: integer }[]
local by_call = {}
local is_by_call = false
--- The number of the step that is shown, or that the cursor's line belongs to.
local position = 1
---@type sourcescope.Follower
local split

--- Highlights a range of the characters of a text that begins at a row of the split.
---@param group string
---@param row integer
---@param text string
---@param range [integer, integer]
---@return integer row That of the range's start.
local function mark(group, row, text, range)
  local function place(character)
    local before = text:sub(1, vim.str_byteindex(text, "utf-32", character, false))
    local lines = vim.split(before, "\n")
    return { row + #lines - 1, #lines[#lines] }
  end
  local from = place(range[1])
  split:mark(group, from, place(range[2]))
  return from[1]
end

---@return string[]
local function output_lines()
  local displayed = {}
  for number = 1, position do
    table.insert(displayed, reduction.steps[number].displayed)
  end
  local output = table.concat(displayed):gsub("\n$", "")
  return output == "" and {} or vim.split("\nOutput:\n" .. output, "\n")
end

local function show_step()
  local step = reduction.steps[position]
  local following = reduction.steps[position + 1]
  local lines = vim.split(step.program .. "\n\n" .. step.explanation .. "\n", "\n")
  local row_of_following = #lines
  if following then
    vim.list_extend(lines, vim.split(following.program, "\n"))
  else
    table.remove(lines)
    vim.list_extend(lines, split:problem_lines(reduction.errors))
  end
  split:set_lines(vim.list_extend(lines, output_lines()))
  split:set_title(("Step %d of %d   %s"):format(position, #reduction.steps, KEYS_HELP))
  local row = step.redexRange and mark("SourcescopeComponent", 0, step.program, step.redexRange)
  for _, range in ipairs(following and following.resultRanges or {}) do
    mark("SourcescopeValue", row_of_following, following.program, range)
  end
  split:cursor((row or 0) + 1)
  split:outline(step.source)
end

local function follow_cursor()
  local current = is_by_call and by_call[split:cursor()]
  if current then
    position = current.step
    split:set_title(("Line %d of %d   %s"):format(split:cursor(), #by_call, KEYS_HELP))
    split:outline(current.line.source)
  end
end

local function show_by_call()
  local lines = {}
  local current = #by_call
  for row, each in ipairs(by_call) do
    -- Only a template string can have a line end in it, and a space keeps the marks in place.
    lines[row] = each.line.program:gsub("\n", " ")
    if each.step >= position then
      current = math.min(current, row)
    end
  end
  split:set_lines(vim.list_extend(lines, split:problem_lines(reduction.errors)))
  for row, each in ipairs(by_call) do
    if each.line.redexRange then
      mark("SourcescopeNext", row - 1, lines[row], each.line.redexRange)
    end
  end
  split:cursor(current)
  follow_cursor()
end

local function render()
  -- A program that is half typed has no steps, and must not cost the student their place.
  if #reduction.steps == 0 then
    split:set_lines(vim.list_slice(split:problem_lines(reduction.errors), 2))
    split:set_title("")
    return
  end
  position = math.max(1, math.min(position, #reduction.steps))
  if is_by_call then
    show_by_call()
  else
    show_step()
  end
end

split = Follower.new("steps", function(report)
  reduction = report
  by_call = {}
  for number, step in ipairs(reduction.steps) do
    for _, line in ipairs(step.byCall or {}) do
      table.insert(by_call, { line = line, step = number })
    end
  end
  render()
end)

---@param distance number
---@return function
local function move(distance)
  return function()
    if is_by_call then
      split:cursor(math.min(split:cursor() + distance * vim.v.count1, #by_call))
      follow_cursor()
    elseif #reduction.steps > 0 then
      position = position + distance * vim.v.count1
      render()
    end
  end
end

local KEYS = {
  ["n"] = move(1),
  ["<Right>"] = move(1),
  ["p"] = move(-1),
  ["<Left>"] = move(-1),
  ["<Home>"] = move(-math.huge),
  ["<End>"] = move(math.huge),
  ["c"] = function()
    is_by_call = not is_by_call
    render()
  end,
}

---@param words string[]
function M.open(words)
  local subcommand = { "reduce" }
  for _, word in ipairs(words) do
    if word == "library" then
      table.insert(subcommand, "--show-library")
    elseif word:find("^%d+$") then
      table.insert(subcommand, "--steps=" .. word)
    elseif word ~= "call" then
      complain(("The steps take `call`, `library` and a number, not `%s`."):format(word))
      return
    end
  end
  if split:open(subcommand, KEYS) then
    reduction = { steps = {}, errors = {} }
    by_call = {}
    is_by_call = vim.list_contains(words, "call")
    position = 1
    split:on_cursor_moved(follow_cursor)
  end
end

return M
