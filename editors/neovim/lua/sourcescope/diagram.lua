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

--- Draws the debugger's stop, if the split is open.
function M.follow()
  local current = session.current()
  local frame = session.frame()
  if is_of_stop and not current then
    set_notice("The program has ended. This was its last stop.")
  end
  if not (current and frame and vim.api.nvim_buf_is_loaded(buffer)) then
    return
  end
  is_of_stop = true
  ---@type table<string, any>
  local request = { format = "text", frameId = frame.id }
  for _, extra in ipairs(extras) do
    request[extra.option] = true
  end
  local finish = begin_drawing()
  current:request("sourcescope/diagram", request, function(failure, answer)
    -- A failure means that the program has gone on, and its next stop is drawn.
    if not failure then
      finish(answer.content)
    end
  end)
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
    M.follow()
  else
    draw_file(line)
  end
end

return M
