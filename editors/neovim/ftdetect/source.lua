vim.filetype.add({
  extension = { sjs = "source", source = "source" },
  -- Unlike an extension's function, a pattern's can answer nothing and leave the file to the rule
  -- that Neovim or the user has for `.js`.
  pattern = {
    [".*%.js"] = function(_, buffer)
      return require("sourcescope.filetype").detect(buffer)
    end,
  },
})
