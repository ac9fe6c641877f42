-- Breakpoints move with their lines, and the adapter is not told when they do.

local M = {}

local marks = vim.api.nvim_create_namespace("breakpoints")

function M.add()
  vim.api.nvim_buf_set_extmark(0, marks, vim.fn.line(".") - 1, 0, {})
end

--- By buffer.
function M.get()
  local all = {}
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, marks, 0, -1, {})) do
      all[buffer] = all[buffer] or {}
      table.insert(all[buffer], { line = mark[2] + 1 })
    end
  end
  return all
end

return M
