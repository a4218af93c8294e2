-- A long value of a model in a buffer of its own. Writing the buffer puts it back into the model's.
local client = require('emf.client')

local M = {}

local PATIENCE_MS = 10000

--- Waits for the server, so that :wq closes the window only if the value got through.
local function write(buffer, model, value)
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
  local server = vim.api.nvim_buf_is_valid(model) and client.of(model)
  if not server then
    return vim.notify('The model of this value is no longer open.', vim.log.levels.ERROR)
  end
  local argument = { uri = vim.uri_from_bufnr(model), value = value, text = text }
  local params = { command = 'emf.writeValue', arguments = { argument } }
  local answer = client.call(server, 'request_sync', 'workspace/executeCommand', params, PATIENCE_MS, model)
  if not answer or answer.err then
    return vim.notify(answer and answer.err.message or 'The server did not answer.', vim.log.levels.ERROR)
  end
  value.text = text
  vim.bo[buffer].modified = false
end

--- @param place { uri: string, position: table }
function M.open(place)
  local model = vim.uri_to_bufnr(place.uri)
  client.execute(model, 'emf.readValue', place, function(value)
    vim.cmd('new')
    local buffer = vim.api.nvim_get_current_buf()
    vim.cmd('setlocal buftype=acwrite bufhidden=wipe noswapfile')
    vim.api.nvim_buf_set_name(buffer, ('emf-value://%d/%s'):format(buffer, value.name))
    vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(value.text, '\n'))
    vim.bo.modified = false
    vim.api.nvim_create_autocmd('BufWriteCmd', {
      buffer = buffer,
      callback = function()
        write(buffer, model, value)
      end,
    })
  end)
end

--- :EmfValue
function M.open_at_cursor()
  M.open({ uri = vim.uri_from_bufnr(0), position = vim.lsp.util.make_position_params(0, 'utf-16').position })
end

return M
