-- A split that shows what a subcommand makes of a buffer, and follows that buffer's edits.
--
-- The subcommand is a process of its own, which gets the unsaved text on its standard input. So a
-- program that never ends holds up nothing else, and the next edit simply ends it.

local binary = require("sourcescope.binary")
local buffers = require("sourcescope.buffers")
local complain = require("sourcescope.complain")
local language = require("sourcescope.language")

--- How long typing must pause before the program is run again.
local PAUSE_MS = 250
local FLAGS = { "-", "--format=json", "--timeout=5", "--max-memory=512" }
--- What the binary calls a text that has no file.
local NO_FILE = "<stdin>"
--- In place of the binary's advice to use a flag, which the user of a split cannot follow.
local ADVICE = { ["--steps"] = "Give :SourceSteps a larger count to see more." }
local USUAL_ADVICE = "Try smaller arguments here. :SourceRun allows more time and memory."
--- More bytes than this would hold Neovim up while it reads them.
local MOST_OUTPUT = 64e6

---@class sourcescope.Place Lines and columns count from 1, and a column is a character.
---@field file string
---@field line integer
---@field column integer
---@field endLine integer
---@field endColumn integer

---@class sourcescope.Problem: sourcescope.Place
---@field message string
---@field summary? string The message without its advice.
---@field flag? string The flag that this advises.

---@class sourcescope.Follower
---@field buffer integer The split's.
---@field private name string
---@field private show fun(report: table)
---@field private source integer
---@field private own_file? string What the latest result calls the source.
---@field private subcommand string[]
---@field private namespace integer
---@field private turn integer Counts edits, so that a late result cannot replace a newer one.
---@field private process? vim.SystemObj
local Follower = {}
Follower.__index = Follower

---@param name string
---@param show fun(report: table) Gets the JSON of each run.
---@return sourcescope.Follower
function Follower.new(name, show)
  local namespace = vim.api.nvim_create_namespace("sourcescope." .. name)
  local fields = { name = name, show = show, namespace = namespace }
  return setmetatable(
    vim.tbl_extend("error", fields, { buffer = -1, source = -1, subcommand = {}, turn = 0 }),
    Follower
  )
end

--- Turns to the current buffer, and goes to the split so that its keys work at once.
---@param subcommand string[]
---@param keys table<string, function>
---@return boolean opened
function Follower:open(subcommand, keys)
  local current = vim.api.nvim_get_current_buf()
  if current ~= self.buffer and vim.bo.filetype ~= "source" then
    complain("This buffer is not a Source file.")
    return false
  elseif not binary.find() then
    return false
  end
  self:outline(nil)
  self.source = current == self.buffer and self.source or current
  self.subcommand = subcommand
  self:enter_window()
  for key, action in pairs(keys) do
    vim.keymap.set("n", key, action, { buffer = self.buffer, nowait = true })
  end
  self:watch()
  self:set_lines({ "Running the program..." })
  self:run_soon()
  return true
end

---@private
function Follower:enter_window()
  if not vim.api.nvim_buf_is_loaded(self.buffer) then
    self.buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(self.buffer, "sourcescope://" .. self.name)
    vim.bo[self.buffer].bufhidden = "wipe"
    vim.bo[self.buffer].filetype = "sourcescope-" .. self.name
    vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = self.buffer, desc = "Close the split" })
  end
  local window = vim.fn.bufwinid(self.buffer)
  if window == -1 then
    window = vim.api.nvim_open_win(self.buffer, false, { split = "right", style = "minimal" })
    vim.wo[window][0].linebreak = true
    vim.wo[window][0].breakindent = true
  end
  vim.api.nvim_set_current_win(window)
end

---@private
function Follower:watch()
  local group = vim.api.nvim_create_augroup("sourcescope." .. self.name, {})
  local function run_soon()
    self:run_soon()
  end
  local on = vim.api.nvim_create_autocmd
  on(
    { "TextChanged", "TextChangedI" },
    { group = group, buffer = self.source, callback = run_soon }
  )
  -- What the program imports, its prelude and its settings are read from the disk.
  on("BufWritePost", { group = group, callback = run_soon })
  on("BufWipeout", {
    group = group,
    buffer = self.buffer,
    callback = function()
      self:stop()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
end

---@private
function Follower:stop()
  self.turn = self.turn + 1
  self:outline(nil)
  if self.process and not self.process:is_closing() then
    self.process:kill("sigkill")
  end
end

---@private
function Follower:run_soon()
  self:stop()
  local turn = self.turn
  vim.defer_fn(function()
    if turn == self.turn and vim.api.nvim_buf_is_loaded(self.source) then
      self:run(turn)
    end
  end, PAUSE_MS)
end

---@private
---@param turn integer
function Follower:run(turn)
  local flags = vim.api.nvim_buf_call(self.source, language.flags)
  local command = vim.iter({ binary.name(), self.subcommand, FLAGS, flags }):flatten():totable()
  local file = buffers.file_of(self.source)
  local folder = file and vim.fs.dirname(file)
  -- A prelude is read by other rules than a program is, so the binary needs to know the name.
  local name = file and vim.fs.basename(file)
  if name then
    table.insert(command, "--stdin-path=" .. name)
  end
  local options = {
    stdin = vim.api.nvim_buf_get_lines(self.source, 0, -1, false),
    -- Standard input counts as a file of the current folder, with its settings and imports.
    cwd = folder and vim.fn.isdirectory(folder) == 1 and folder or nil,
  }
  local finish = vim.schedule_wrap(function(result)
    if turn ~= self.turn then
      return
    elseif #result.stdout > MOST_OUTPUT then
      self:set_lines({ "There is too much to show here. Try smaller arguments." })
    elseif result.stdout == "" then
      self:set_lines(vim.split(result.stderr, "\n"))
    else
      self.own_file = name or NO_FILE
      self.show(vim.json.decode(result.stdout, { luanil = { object = true } }))
    end
  end)
  self.process = vim.system(command, options, finish)
end

--- Makes a window with the program that is followed the current one.
function Follower:go_to_program()
  if vim.fn.win_gotoid(vim.fn.bufwinid(self.source)) == 0 then
    vim.cmd.sbuffer(self.source)
  end
end

--- Replaces the split's text, and takes its marks off.
---@param lines string[]
function Follower:set_lines(lines)
  vim.api.nvim_buf_clear_namespace(self.buffer, self.namespace, 0, -1)
  vim.bo[self.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, false, lines)
  vim.bo[self.buffer].modifiable = false
end

--- Highlights a part of the split's text. Rows and bytes count from 0.
---@param group string
---@param from [integer, integer]
---@param to [integer, integer]
function Follower:mark(group, from, to)
  local extent = { end_row = to[1], end_col = to[2], hl_group = group }
  vim.api.nvim_buf_set_extmark(self.buffer, self.namespace, from[1], from[2], extent)
end

---@param text string
function Follower:set_title(text)
  for _, window in ipairs(vim.fn.win_findbuf(self.buffer)) do
    vim.wo[window][0].winbar = text:gsub("%%", "%%%%")
  end
end

--- The line that the split's cursor is on, after moving it if a line is given.
---@param line? integer
---@return integer
function Follower:cursor(line)
  local window = vim.fn.win_findbuf(self.buffer)[1]
  if line then
    local last = vim.api.nvim_buf_line_count(self.buffer)
    vim.api.nvim_win_set_cursor(window, { math.max(1, math.min(line, last)), 0 })
  end
  return vim.api.nvim_win_get_cursor(window)[1]
end

---@param action function
function Follower:on_cursor_moved(action)
  local group = vim.api.nvim_create_augroup("sourcescope." .. self.name, { clear = false })
  vim.api.nvim_create_autocmd("CursorMoved", {
    group = group,
    buffer = self.buffer,
    callback = function()
      action()
    end,
  })
end

--- Highlights a place in the program, if it is in the buffer that is followed.
---@param place? sourcescope.Place
function Follower:outline(place)
  if not vim.api.nvim_buf_is_loaded(self.source) then
    return
  end
  vim.api.nvim_buf_clear_namespace(self.source, self.namespace, 0, -1)
  if not place or place.file ~= self.own_file then
    return
  end
  local function byte(line, column)
    local text = vim.api.nvim_buf_get_lines(self.source, line - 1, line, false)[1] or ""
    return vim.str_byteindex(text, "utf-32", column - 1, false)
  end
  local start = byte(place.line, place.column)
  vim.api.nvim_buf_set_extmark(self.source, self.namespace, place.line - 1, start, {
    end_row = place.endLine - 1,
    end_col = byte(place.endLine, place.endColumn),
    hl_group = "SourcescopeComponent",
    strict = false, -- The text may have been edited since the run.
  })
  -- The text must not scroll away from a student who is typing in it.
  local window = vim.fn.bufwinid(self.source)
  if window ~= -1 and vim.api.nvim_get_current_buf() == self.buffer then
    if place.line < vim.fn.line("w0", window) or place.line > vim.fn.line("w$", window) then
      pcall(vim.api.nvim_win_set_cursor, window, { place.line, start })
    end
  end
end

--- The lines that tell of a run's errors.
---@param problems sourcescope.Problem[]
---@return string[]
function Follower:problem_lines(problems)
  local lines = {}
  for _, problem in ipairs(problems) do
    local is_own = problem.file == self.own_file
    local file = is_own and "Line" or vim.fs.basename(problem.file) .. ", line"
    local advice = problem.flag and (ADVICE[problem.flag] or USUAL_ADVICE)
    local message = advice and ("%s %s"):format(problem.summary, advice) or problem.message
    local text = ("\n%s %d: %s"):format(file, problem.line, message)
    vim.list_extend(lines, vim.split(text, "\n"))
  end
  return lines
end

return Follower
