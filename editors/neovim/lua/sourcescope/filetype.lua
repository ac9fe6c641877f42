-- Which `.js` buffers are Source. The binary decides, so that the editor and `check` agree.
--
-- `b:sourcescope_filetype` is the filetype that a buffer was given when it was read or last
-- reviewed. If it has another one now, the user has chosen that, and it stays.

local binary = require("sourcescope.binary")
local buffers = require("sourcescope.buffers")

local M = {}

--- What Neovim gives as the script that set an option, if it was a modeline.
local SET_BY_MODELINE = -1

---@param file string
---@return string?
local function filetype_of(file)
  local verdict = binary.which(file)
  if verdict and verdict.source then
    return "source"
  end
  return (vim.filetype.match({ filename = file }))
end

--- For `vim.filetype.add`. File pickers ask about every name that they list, with no buffer, and
--- are not worth a process each.
---@param buffer integer?
---@return string? filetype
---@return fun(buffer: integer)? on_detect
function M.detect(buffer)
  local file = buffer and vim.api.nvim_buf_is_valid(buffer) and buffers.file_of(buffer)
  if not file or not vim.endswith(file, ".js") then
    return nil
  end
  local filetype = filetype_of(file)
  return filetype, function(detected)
    vim.b[detected].sourcescope_filetype = filetype
  end
end

---@param buffer integer
---@return boolean
local function is_chosen_by_user(buffer)
  local option = vim.api.nvim_get_option_info2("filetype", { buf = buffer })
  return option.last_set_sid == SET_BY_MODELINE
    or vim.bo[buffer].filetype ~= vim.b[buffer].sourcescope_filetype
end

--- Neovim leaves a parser, a linter's diagnostics and some language servers on a buffer whose
--- filetype changes.
---@param buffer integer
---@param filetype string
local function switch(buffer, filetype)
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = buffer })) do
    local served = vim.tbl_get(client.config, "filetypes")
    if served and not vim.list_contains(served, filetype) then
      vim.lsp.buf_detach_client(buffer, client.id)
    end
  end
  vim.treesitter.stop(buffer)
  vim.diagnostic.reset(nil, buffer)
  vim.b[buffer].sourcescope_filetype = filetype
  vim.bo[buffer].filetype = filetype
end

--- Asks again whether a `.js` buffer is Source, after its file or the settings have changed.
---@param buffer integer
function M.review(buffer)
  local file = buffers.file_of(buffer)
  if not file or not vim.endswith(file, ".js") or is_chosen_by_user(buffer) then
    return
  end
  local filetype = filetype_of(file)
  if filetype and filetype ~= vim.bo[buffer].filetype then
    switch(buffer, filetype)
  end
end

return M
