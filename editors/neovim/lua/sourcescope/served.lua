-- The library, and a file's text from before an edit, are texts that the adapter serves. nvim-dap
-- opens them without a name, as if they could be edited, and leaves them open after their run.

local buffers = require("sourcescope.buffers")

local M = {}

--- The buffers of the current run, by their text's reference.
---@type table<integer, integer?>
local by_reference = {}

--- Call when nvim-dap has fetched a text.
---@param reference integer
function M.adopt(reference)
  -- nvim-dap 0.10.0 makes a new buffer at each stop, and marks it. Later ones name theirs.
  local buffer = vim.iter(vim.api.nvim_list_bufs()):rfind(function(each)
    return vim.b[each].dap_source_buf
  end)
  if buffer then
    vim.bo[buffer].bufhidden = "wipe"
    by_reference[reference] = buffer
  end
end

---@param session table
---@param reference integer
---@return integer?
function M.buffer(session, reference)
  local marked = by_reference[reference]
  return buffers.named(("dap-src://%d/%d/"):format(session.id, reference))
    or (marked and vim.api.nvim_buf_is_loaded(marked) and marked or nil)
end

---@param buffer integer
---@param name string
function M.label(buffer, name)
  vim.b[buffer].sourcescope_is_served = true
  vim.bo[buffer].buftype = "nofile"
  vim.bo[buffer].modifiable = false
  if vim.bo[buffer].filetype ~= "source" then
    vim.bo[buffer].filetype = "source"
  end
  local label = ("%s, read-only"):format(vim.fn.strtrans(name))
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].winbar = label:gsub("%%", "%%%%")
  end
end

--- Call when a run is over. Each window that shows one of its texts goes back to the program.
---@param program string
function M.leave(program)
  by_reference = {}
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.b[vim.api.nvim_win_get_buf(window)].sourcescope_is_served then
      vim.api.nvim_win_set_buf(window, vim.fn.bufadd(program))
    end
  end
end

return M
