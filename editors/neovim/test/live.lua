local t = require("support")

local tests = {}

local FACTORIAL = [[
function factorial(n) {
    display(n);
    return n === 1 ? 1 : n * factorial(n - 1);
}
factorial(3);]]
local RESULTS = { "2 displays 3, 2, 1 (3 times)", "5 → 6" }

tests["results follow the text, and go with a syntax error"] = function()
  t.open(FACTORIAL)
  t.becomes(t.results, RESULTS)
  t.keys("Gf3r4")
  t.becomes(t.results, { "2 displays 4, 3, 2, 1 (4 times)", "5 → 24" })
  t.keys("A1<Esc>")
  t.becomes(t.results, {})
end

tests["a failure is underlined until it is mended"] = function()
  t.open("function f(n) {\n    return n === 0 ? error(n) : f(n - 1);\n}\nf(2);")
  t.becomes(t.errors, { "2:22 user-error" })
  t.keys("2Gf?wct:1 <Esc>")
  t.becomes(t.errors, {})
end

tests["a hover has the values of a parameter"] = function()
  -- Not every build of Neovim has the parser that colours a hover.
  vim.treesitter.start = function() end
  t.open(FACTORIAL)
  t.keys("f(lK")
  t.shows(t.other_window, "In 3 calls, `n` was:.*3, 2, 1")
end

tests["one command turns them off and on"] = function()
  local said = t.notifications()
  t.open(FACTORIAL)
  t.becomes(t.results, RESULTS)
  vim.cmd("SourceLiveResults")
  t.becomes(t.results, {})
  vim.cmd("SourceLiveResults")
  t.becomes(t.results, RESULTS)
  t.equal(said(), "Results while typing are off.\nResults while typing are on.")
end

tests["Neovim's own hints have the parameters and not the results"] = function()
  vim.lsp.config("sourcescope", { settings = { sourcescope = { inlayHints = true } } })
  vim.lsp.inlay_hint.enable()
  t.open("const f = (width, height) => width * height;\nf(2, 3);")
  t.becomes(t.results, { "2 → 6" })
  t.becomes(function()
    return vim.tbl_map(function(found)
      return found.inlay_hint.label
    end, vim.lsp.inlay_hint.get({ bufnr = 0 }))
  end, { "width:", "height:" })
end

tests["a buffer that comes back into view has the results of its new import"] = function()
  t.write("lib.sjs", "export const x = 1;")
  t.open('import { x } from "./lib.sjs";\nx;', "main.sjs")
  t.becomes(t.results, { "2 → 1" })
  t.open("export const x = 1;", "lib.sjs")
  t.keys("f1r2")
  vim.cmd.buffer("main.sjs")
  t.becomes(t.results, { "2 → 2" })
end

tests["the REPL goes on from the file, and reads it again"] = function()
  t.open("const x = 20;", "week [1] é/-a.sjs")
  local code = vim.api.nvim_get_current_win()
  local function ask(entry, answer)
    vim.cmd("SourceRepl")
    t.shows(t.text, "undefined")
    vim.fn.chansend(vim.bo.channel, entry .. "\r")
    t.shows(t.text, answer)
    t.equal(vim.fn.winnr("$"), 2)
    vim.cmd.stopinsert()
    vim.api.nvim_set_current_win(code)
  end
  ask("x + 1", "\n21\n")
  t.keys("f2r3")
  ask("x + 1", "\n31\n")
end

return tests
