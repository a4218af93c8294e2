local client = require('emf.client')
local commands = require('emf.commands')
local detect = require('emf.detect')
local value = require('emf.value')

local M = {}

--- May be called again; options that are left out stay as they are.
--- @param options? { cmd?: string[], settings?: table, inlay_hints?: boolean, progress?: boolean, on_attach?: function, capabilities?: table, open?: function }
function M.setup(options)
  client.options = vim.tbl_extend('force', client.options, options or {})

  local group = vim.api.nvim_create_augroup('emf', { clear = true })
  local function on(events, pattern, act)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      pattern = pattern,
      nested = true,
      callback = function(event)
        act(event.buf)
      end,
    })
  end
  on({ 'BufRead', 'BufNewFile' }, '*', function(buffer)
    if detect.is_model(buffer) then
      vim.bo[buffer].filetype = 'emf'
    end
  end)
  on('FileType', 'emf', client.attach)
  on('BufEnter', '*', client.note_visit)

  vim.lsp.commands['emf.showReferences'] = commands.show_references
  vim.api.nvim_create_user_command('EmfGraph', commands.graph, {
    nargs = '*',
    complete = commands.complete_graph,
    desc = 'Show a graph of classes or documents, as mermaid or dot',
  })
  vim.api.nvim_create_user_command('EmfPreview', require('emf.preview').open, {
    bang = true,
    desc = 'Open a picture of the model as SVG; with ! of the object at the cursor',
  })
  vim.api.nvim_create_user_command('EmfCheck', commands.check, {
    desc = 'Check all models of the workspace, and fill the quickfix list',
  })
  vim.api.nvim_create_user_command('EmfCancel', require('emf.progress').cancel, {
    desc = 'Cancel the long work whose progress is shown',
  })
  vim.lsp.commands['emf.editValue'] = function(command)
    value.open(command.arguments[1])
  end
  vim.api.nvim_create_user_command('EmfValue', value.open_at_cursor, {
    desc = 'Edit the value at the cursor in a buffer of its own',
  })
  if vim.treesitter.language.register then
    vim.treesitter.language.register('xml', 'emf')
  end
end

return M
