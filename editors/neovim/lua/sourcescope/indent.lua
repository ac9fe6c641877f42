-- Indents as the book does: blocks by 'shiftwidth', arguments one under the other, and `?` and `:`
-- under their predicate. It works on text that is still being typed, which the formatter refuses.

local M = {}

--- How far back to look for a statement of the top level, from which to start reading.
local LOOK_BACK = 500
--- What 'indentexpr' answers to leave a line as it is.
local KEEP_INDENT = -1

--- An open bracket, and the statement or item that is being read inside it. All are columns.
---@class sourcescope.Level
---@field bracket string
---@field opened integer The bracket itself.
---@field closing integer A closing bracket that starts a line.
---@field inside integer A new statement or item.
---@field is_lambda? boolean
---@field start? integer The current statement or item.
---@field expression? integer Its expression, which later lines continue.
---@field operand? integer The latest name or parenthesis, which `=>` may turn into parameters.
---@field assigned? integer The expression after `=`.
---@field last? string The latest token.

---@param lnum integer
---@return string
local function text_of(lnum)
  return vim.fn.getline(lnum) --[[@as string]]
end

--- Calls `visit` with each token before a line, and says what is open at their end.
---@param lnum integer
---@param visit fun(token: string, column: integer, starts_line: boolean)
---@return string? closer The end of an unfinished comment or string.
local function read_tokens(lnum, visit)
  local first = math.max(lnum - 1, 1)
  while first > math.max(lnum - LOOK_BACK, 1) and not text_of(first):find("^function ") do
    first = first - 1
  end
  local closer = nil ---@type string?
  for _, line in ipairs(vim.api.nvim_buf_get_lines(0, first - 1, lnum - 1, false)) do
    -- With its escapes blanked out, a string ends at the next quote.
    local plain = line:gsub("\\.", "__")
    local at = 1
    local starts_line = true
    while true do
      if closer then
        local _, last = plain:find(closer, at, true)
        if not last then
          break
        end
        at = last + 1
        closer = nil
      end
      local start = plain:find("%S", at)
      if not start or plain:find("^//", start) then
        break
      end
      local token = plain:match("^[%w_$\128-\255]+", start)
        or plain:match("^[=!<>]+", start)
        or plain:match("^/%*", start)
        or plain:sub(start, start)
      closer = token == "/*" and "*/" or token:match("^[\"'`]")
      if token ~= "/*" then
        visit(token, vim.fn.strdisplaywidth(line:sub(1, start - 1)), starts_line)
      end
      at = start + #token
      starts_line = false
    end
    local goes_on = closer == "*/" or closer == "`" or vim.endswith(plain, "\\")
    if not goes_on then
      closer = nil
    end
  end
  return closer
end

---@param outer sourcescope.Level
---@param bracket string
---@param column integer
---@return sourcescope.Level
local function open(outer, bracket, column)
  local is_lambda = outer.last == "=>"
  local base = outer.start
  if bracket == "{" and is_lambda and outer.operand ~= outer.assigned then
    base = outer.operand
  elseif bracket == "(" and (outer.last or ""):find("^[%w_$]") and outer.last ~= "return" then
    base = outer.operand
  end
  base = base or column
  local inside = base + vim.fn.shiftwidth()
  return {
    bracket = bracket,
    opened = column,
    closing = base,
    inside = inside,
    is_lambda = is_lambda,
  }
end

---@param levels sourcescope.Level[]
---@param token string
---@param column integer
---@param starts_line boolean
local function advance(levels, token, column, starts_line)
  local level = levels[#levels]
  if token:find("^[%)%]}]") then
    if #levels > 1 then
      table.remove(levels)
      local outer = levels[#levels]
      outer.last = level.is_lambda and ")" or token -- Only a statement ends with its brace.
      outer.operand = outer.operand and math.min(outer.operand, level.opened) or level.opened
    end
    return
  end
  if not level.start or (level.last == "}" and token ~= "else" and token ~= "from") then
    if starts_line or (not level.last and level.bracket ~= "{") then
      level.inside = column
    end
    level.start = column
    level.expression = column
    level.assigned = nil
  elseif level.last == "return" or level.last == "=" or level.last == "=>" then
    level.expression = column
    if level.last == "=" then
      level.assigned = column
    end
  end
  if token:find("^[%(%[{]") then
    table.insert(levels, open(level, token, column))
    local is_call = (level.last or ""):find("^[%w_$%)%]]") and level.last ~= "return"
    if not is_call or not level.operand then
      level.operand = column
    end
  elseif token == ";" or token == "," then
    level.start = nil
  elseif token:find("^[%w_$\128-\255]") then
    level.operand = column
  end
  level.last = token
end

--- For 'indentexpr'.
---@param lnum integer
---@return integer
function M.of_line(lnum)
  ---@type sourcescope.Level[]
  local levels = { { bracket = "{", opened = 0, closing = 0, inside = 0 } }
  local closer = read_tokens(lnum, function(token, column, starts_line)
    advance(levels, token, column, starts_line)
  end)
  local level = levels[#levels]
  local line = text_of(lnum)
  if closer == "*/" and line:find("^%s*%*") then
    return vim.fn.cindent(lnum)
  elseif closer then
    return KEEP_INDENT
  elseif line:find("^%s*[%)%]}]") then
    return level.closing
  elseif not level.start or level.last == "}" or line:find("^%s*{") then
    return level.inside
  elseif level.last == "=>" then
    return (level.operand or level.start) + 2
  elseif level.last == "=" then
    return level.start + vim.fn.shiftwidth()
  end
  return assert(level.expression, "it is set whenever `start` is")
end

return M
