vim.filetype.add({ extension = { sjs = "source", source = "source" } })
