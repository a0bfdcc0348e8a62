-- Types, fixes and renames in foo.el.
vim.cmd("set hidden nofixendofline | edit foo.el")
local id = vim.lsp.start_client({ cmd = { "node", vim.env.SERVER, "--stdio" }, root_dir = vim.fn.getcwd() })
vim.lsp.buf_attach_client(0, id)
local client = vim.lsp.get_client_by_id(id)
assert(vim.wait(120000, function() return client.initialized end))

local function ask(method, params)
  for _ = 1, 300 do
    local answer = client.request_sync("textDocument/" .. method, params, 120000, vim.api.nvim_get_current_buf())
    if answer.result then return answer.result end
    vim.wait(200)
  end
end

local line, column = unpack(vim.fn.searchpos("\\CWidth"))
vim.api.nvim_buf_set_text(0, line - 1, column - 1, line - 1, column - 1, { "The \r" })
local params = vim.lsp.util.make_range_params(0, "utf-16")
params.context = { only = { "source.fixAll" }, diagnostics = {} }
vim.lsp.util.apply_workspace_edit(ask("codeAction", params)[1].edit, "utf-16")

vim.fn.search("foo-width")
params = vim.lsp.util.make_position_params(0, "utf-16")
params.newName = "foo-size"
vim.lsp.util.apply_workspace_edit(ask("rename", params), "utf-16")
vim.cmd("wall | qall")
