-- Which buffers stand for which files.

local M = {}

M.SETTINGS_NAME = "sourcescope.toml"

--- The full path of a buffer's file. A terminal, a help page and an address such as `scp://` have
--- none.
---@param buffer integer
---@return string?
function M.file_of(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  if name == "" or vim.bo[buffer].buftype ~= "" or name:find("^%a[%w+.-]+://") then
    return nil
  end
  return name
end

--- The file of each loaded buffer that has one.
---@return table<integer, string>
function M.files()
  local files = {}
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      files[buffer] = M.file_of(buffer)
    end
  end
  return files
end

--- Unlike `bufnr()`, this takes no character of the path for a wildcard.
---@param path string
---@return integer?
function M.named(path)
  return vim.fn.bufloaded(path) == 1 and vim.fn.bufadd(path) or nil
end

---@param file string
---@return boolean
function M.is_settings(file)
  return vim.fs.basename(file) == M.SETTINGS_NAME
end

return M
