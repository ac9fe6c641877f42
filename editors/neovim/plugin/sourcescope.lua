if vim.g.loaded_sourcescope then
  return
end
vim.g.loaded_sourcescope = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("sourcescope needs Neovim 0.11 or later.", vim.log.levels.ERROR)
  return
end

vim.lsp.enable("sourcescope")
vim.api.nvim_set_hl(0, "SourcescopeComponent", { link = "Search", default = true })
vim.api.nvim_set_hl(0, "SourcescopeValue", { link = "DiffAdd", default = true })
vim.api.nvim_set_hl(0, "SourcescopeResult", { link = "DiagnosticHint", default = true })
vim.api.nvim_set_hl(0, "SourcescopePass", { link = "DiagnosticOk", default = true })
vim.api.nvim_set_hl(0, "SourcescopeFail", { link = "DiagnosticError", default = true })
vim.api.nvim_set_hl(0, "SourcescopeNext", { link = "DiagnosticInfo", default = true })
vim.api.nvim_set_hl(0, "SourcescopeError", { link = "DiagnosticError", default = true })
vim.api.nvim_set_hl(0, "SourcescopeOrigin", { link = "Underlined", default = true })
vim.api.nvim_set_hl(0, "SourcescopeRepeated", { link = "DiagnosticWarn", default = true })

local group = vim.api.nvim_create_augroup("sourcescope", {})
vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "source",
  once = true,
  callback = function()
    require("sourcescope.binary").find() -- Neovim itself is silent about a missing server.
    require("sourcescope.dap").register()
  end,
})
vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "source",
  callback = function(event)
    require("sourcescope.edits").watch(event.buf)
  end,
})
vim.api.nvim_create_autocmd({ "LspAttach", "LspNotify", "LspDetach", "BufWinEnter" }, {
  group = group,
  callback = function(event)
    if vim.bo[event.buf].filetype == "source" then
      require("sourcescope.results").follow(event)
    end
  end,
})
-- For an nvim-dap that is loaded after the first Source file.
vim.api.nvim_create_autocmd("SourcePost", {
  group = group,
  pattern = "*/plugin/dap.lua",
  callback = function()
    require("sourcescope.dap").register()
  end,
})

local function update_watchers()
  require("sourcescope.course").update_watchers()
end
local programs = { "*.js", "*.sjs", "*.source" }
vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile", "BufFilePost", "BufWritePost" }, {
  group = group,
  pattern = programs,
  callback = update_watchers,
})
vim.api.nvim_create_autocmd("BufUnload", {
  group = group,
  pattern = programs,
  -- The buffer counts as loaded until this event is over.
  callback = vim.schedule_wrap(update_watchers),
})
vim.api.nvim_create_autocmd("BufWritePost", {
  group = group,
  pattern = "*.js",
  -- The buffer may be saved from inside another autocommand, where FileType would not fire.
  callback = vim.schedule_wrap(function(event)
    if vim.api.nvim_buf_is_loaded(event.buf) then
      require("sourcescope.filetype").review(event.buf)
    end
  end),
})
vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "toml",
  -- During this event Neovim detaches the servers that do not list the filetype, as ours does not.
  callback = vim.schedule_wrap(function(event)
    require("sourcescope.course").attach_server(event.buf)
  end),
})

---@param words string[]
---@return fun(typed: string): string[]
local function one_of(words)
  return function(typed)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, typed)
    end, words)
  end
end

vim.api.nvim_create_user_command("SourceRun", function()
  require("sourcescope.run").run()
end, { bar = true, desc = "Run this Source program in a terminal" })

vim.api.nvim_create_user_command("SourceTest", function()
  require("sourcescope.tests").run()
end, { bar = true, desc = "Run this program's tests, and list those that do not pass" })

vim.api.nvim_create_user_command("SourceDebugTest", function()
  require("sourcescope.tests").debug()
end, { bar = true, desc = "Debug the test at the cursor" })

vim.api.nvim_create_user_command("SourceRepl", function()
  require("sourcescope.repl").open()
end, { bar = true, desc = "Evaluate this Source program, and try calls by hand" })

vim.api.nvim_create_user_command("SourceLiveResults", function()
  require("sourcescope.results").toggle()
end, { bar = true, desc = "Turn results while typing off or on" })

-- It takes no `|` for the next command, since an expression may have `||`.
vim.api.nvim_create_user_command("SourceMedia", function(command)
  require("sourcescope.media").open(command.args)
end, { nargs = "?", desc = "Open the latest run's pictures and sounds, or view a value" })

vim.api.nvim_create_user_command("SourceInit", function(command)
  require("sourcescope.course").init(command.fargs[1])
end, { bar = true, nargs = "?", complete = "dir", desc = "Treat this folder as Source" })

vim.api.nvim_create_user_command("SourceChapter", function(command)
  require("sourcescope.language").choose(command.fargs)
end, {
  bar = true,
  nargs = "*",
  complete = one_of({ "1", "2", "3", "4", "default", "explicit-control" }),
  desc = "Choose this file's chapter of Source",
})

vim.api.nvim_create_user_command("SourceDiagram", function(command)
  require("sourcescope.diagram").open(command.fargs, command.range > 0 and command.line2 or nil)
end, {
  bar = true,
  nargs = "*",
  range = true,
  complete = one_of({ "control", "unreachable" }),
  desc = "Show the environment diagram",
})

vim.api.nvim_create_user_command("SourceSteps", function(command)
  require("sourcescope.steps").open(command.fargs)
end, {
  bar = true,
  nargs = "*",
  complete = one_of({ "call", "library" }),
  desc = "Show the steps of the substitution model",
})

vim.api.nvim_create_user_command("SourceCalls", function(command)
  require("sourcescope.calls").open(command.fargs)
end, { bar = true, nargs = "*", desc = "Show the tree of calls" })

vim.api.nvim_create_user_command("SourceStepping", function(command)
  require("sourcescope.dap").set_stepping(command.args)
end, {
  bar = true,
  nargs = 1,
  complete = one_of({ "component", "statement" }),
  desc = "Step by component or by statement for the rest of this run",
})

vim.api.nvim_create_user_command("SourceStepBack", function()
  require("sourcescope.dap").step_back()
end, { bar = true, desc = "Go one step back" })

vim.api.nvim_create_user_command("SourceReverseContinue", function()
  require("sourcescope.dap").reverse_continue()
end, { bar = true, desc = "Run backwards to a breakpoint" })

vim.api.nvim_create_user_command("SourceWhy", function(command)
  require("sourcescope.origin").why(command.args)
end, { nargs = "?", desc = "List where a value came from" })

vim.api.nvim_create_user_command("SourceOutput", function()
  require("sourcescope.origin").choose_line()
end, { bar = true, desc = "Go to the moment at which a line was displayed" })

vim.api.nvim_create_user_command("SourceStop", function()
  require("sourcescope.run").stop()
end, { bar = true, desc = "Stop what :SourceRun or :SourceTest has started" })

vim.api.nvim_create_user_command("SourceNextChange", function()
  require("sourcescope.dap").go_to_change("forwards")
end, { bar = true, desc = "Run to the next change of the environment" })

vim.api.nvim_create_user_command("SourcePreviousChange", function()
  require("sourcescope.dap").go_to_change("backwards")
end, { bar = true, desc = "Go back to the previous change of the environment" })
