-- Uses the Neovim sample as a person would, in the demo's folder.
local function wait(what, condition)
  if not vim.wait(30000, condition, 50) then
    io.stderr:write("timed out: " .. what .. "\n")
    vim.cmd("cquit")
  end
  io.stdout:write("ok: " .. what .. "\n")
end

local function has(buffer, text)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n"):find(text, 1, true) ~= nil
end

vim.cmd("edit kettle.el")
wait("diagnostic", function()
  return #vim.tbl_filter(function(found) return found.code == "missing-type" end, vim.diagnostic.get(0)) == 1
end)

vim.fn.search(":key-type")
local result = vim.lsp.buf_request_sync(0, "textDocument/completion", vim.lsp.util.make_position_params(0, "utf-16"), 10000)
wait("completion", function()
  return vim.inspect(result):find('":match"', 1, true) ~= nil and vim.bo.omnifunc:find("lsp") ~= nil
end)

vim.lsp.buf.hover()
wait("hover", function()
  return #vim.tbl_filter(function(window) return has(vim.api.nvim_win_get_buf(window), "The type of each key") end, vim.api.nvim_list_wins()) > 0
end)

vim.fn.search('"https')
vim.ui.select = function(items, _, choose) choose(items[1], 1) end
vim.lsp.buf.code_action()
wait("quick fix", function() return has(0, ":link '(url-link") end)

vim.cmd("hide edit config.org")
wait("Org", function()
  return #vim.tbl_filter(function(found) return found.code == "value-mismatch" end, vim.diagnostic.get(0)) == 2
end)

local clients = 0
for _, file in ipairs({ "other.lisp", "plain.org" }) do
  vim.cmd("hide edit " .. file)
  vim.wait(100)
  clients = clients + vim.tbl_count(vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0))
end
wait("Common Lisp and other Org files are left alone", function() return clients == 0 end)
vim.cmd("qall!")
