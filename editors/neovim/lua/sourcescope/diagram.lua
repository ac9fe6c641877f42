-- `:SourceDiagram`: the environment as text, in a split that follows the debugger.

local complain = require("sourcescope.complain")
local program = require("sourcescope.program")
local session = require("sourcescope.session")

local M = {}

--- How long a program may run for a diagram outside the debugger.
local TIMEOUT_SECONDS = 10

--- For each word of the command, the request's option and the command line's flag.
---@type table<string, { option: string, flag: string }?>
local EXTRAS = {
  control = { option = "showControlAndStash", flag = "--show-control-and-stash" },
  unreachable = { option = "showUnreachable", flag = "--show-unreachable" },
}

local buffer = -1
---@type { option: string, flag: string }[]
local extras = {}
--- Counts drawings, so that a late one cannot replace a newer one.
local latest = 0
--- Whether the drawing is of the debugger's stop, and not of a run of our own.
local is_of_stop = false
--- Whether the split is waiting for a run of the debugger to stop for the first time.
local awaits_stop = false
--- The session that is making a diagram now. Steps may come faster than diagrams do, so only one is
--- asked for at a time, and the stops that pass meanwhile are not drawn.
---@type table?
local drawing_session
local has_moved_meanwhile = false

---@param text string
local function set_notice(text)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].winbar = text
  end
end

--- Puts the split's cursor on the frame that is tagged as selected or current.
local function reveal_frame()
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.api.nvim_win_call(window, function()
      for _, tag in ipairs({ "current", "selected" }) do
        vim.fn.search([[[─═━] \zs]] .. tag .. " [─═━]*[╮╗┓]", "cw")
      end
    end)
  end
end

--- Starts a drawing, and gives the function that finishes it.
---@return fun(text: string)
local function begin_drawing()
  latest = latest + 1
  local turn = latest
  return vim.schedule_wrap(function(text)
    if turn == latest and vim.api.nvim_buf_is_loaded(buffer) then
      vim.bo[buffer].modifiable = true
      vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, "\n", { trimempty = true }))
      vim.bo[buffer].modifiable = false
      set_notice("")
      reveal_frame()
    end
  end)
end

local function show_window()
  if not vim.api.nvim_buf_is_loaded(buffer) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "sourcescope://environment")
    vim.bo[buffer].bufhidden = "wipe"
    vim.bo[buffer].filetype = "sourcescope-diagram"
    vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, desc = "Close the diagram" })
  end
  if vim.fn.bufwinid(buffer) == -1 then
    local window = vim.api.nvim_open_win(buffer, false, { split = "right", style = "minimal" })
    vim.wo[window][0].wrap = false
    vim.wo[window][0].scrolloff = 5 -- A frame's bindings are below its tag.
  end
end

--- What the split shows is of another run from now on, perhaps even of another program.
function M.begin_run()
  is_of_stop = false
  awaits_stop = true
  begin_drawing()("The program is running. Its diagram will be here when it stops.")
end

---@param current table The session.
---@param frame sourcescope.StackFrame
local function draw_stop(current, frame)
  ---@type table<string, any>
  local request = { format = "text", frameId = frame.id }
  for _, extra in ipairs(extras) do
    request[extra.option] = true
  end
  local finish = begin_drawing()
  drawing_session = current
  has_moved_meanwhile = false
  current:request("sourcescope/diagram", request, function(failure, answer)
    drawing_session = nil
    -- A failure means that the program has gone on, and its next stop is drawn.
    if not failure then
      finish(answer.content)
    end
    if has_moved_meanwhile then
      vim.schedule(M.follow)
    end
  end)
end

--- Draws the debugger's stop, if the split is open.
function M.follow()
  local current = session.current()
  local frame = session.frame()
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  elseif current and current == drawing_session then
    has_moved_meanwhile = true
  elseif current and frame then
    is_of_stop = true
    awaits_stop = false
    draw_stop(current, frame)
  elseif is_of_stop then
    local state = current and "is running" or "has ended"
    set_notice(("The program %s. This was its last stop."):format(state))
  elseif awaits_stop and not current then
    awaits_stop = false
    begin_drawing()("The program has ended without stopping. :SourceDiagram draws its end.")
  end
end

--- Runs the current file, and draws its environment at the end or at a line.
---@param line integer?
local function draw_file(line)
  local command = program.command("diagram")
  if not command then
    return
  end
  vim.list_extend(command, { "--format=text", "--timeout=" .. TIMEOUT_SECONDS })
  if line then
    table.insert(command, "--line=" .. line)
  end
  for _, extra in ipairs(extras) do
    table.insert(command, extra.flag)
  end
  show_window()
  is_of_stop = false
  awaits_stop = false
  local finish = begin_drawing()
  finish("Running the program...")
  vim.system(command, { text = true }, function(result)
    finish((result.stdout or "") .. "\n" .. (result.stderr or ""))
  end)
end

---@param words string[]
---@param line integer?
function M.open(words, line)
  local wanted = {}
  for _, word in ipairs(words) do
    if not EXTRAS[word] then
      complain(("The diagram can show `control` and `unreachable`, not `%s`."):format(word))
      return
    end
    wanted[word] = EXTRAS[word]
  end
  extras = vim.tbl_values(wanted)
  if session.current() and not line then
    show_window()
    if not session.frame() then
      M.begin_run()
    end
    M.follow()
  else
    draw_file(line)
  end
end

return M
