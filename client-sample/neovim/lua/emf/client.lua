-- Starts one server for each root, on Neovim 0.7 and later.
local detect = require('emf.detect')

local M = { options = { inlay_hints = true, progress = true } }

local NAME = 'emf-language-server'
local LONE_FILES = ''
-- This file is client-sample/neovim/lua/emf/client.lua, in a clone as in the npm package.
local PACKAGE = vim.fn.fnamemodify(vim.fn.resolve(debug.getinfo(1, 'S').source:sub(2)), ':p:h:h:h:h:h')

local ids_by_root = {}
local last_root

local function server_command()
  local beside = PACKAGE .. '/dist/bin/main.js'
  if vim.fn.filereadable(beside) == 1 and vim.fn.executable('node') == 1 then
    return { 'node', beside, '--stdio' }
  elseif vim.fn.executable(NAME) == 1 then
    return { vim.fn.exepath(NAME), '--stdio' }
  end
end

local function on_attach(client, buffer)
  if vim.fn.has('nvim-0.11') == 1 then
    vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
    vim.lsp.completion.enable(true, client.id, buffer)
  else
    require('emf.completion').enable(buffer)
  end
  -- Later versions set these two by themselves.
  if vim.fn.has('nvim-0.8') == 0 then
    vim.bo[buffer].tagfunc = 'v:lua.vim.lsp.tagfunc'
  end
  if vim.fn.has('nvim-0.10') == 0 and vim.fn.maparg('K', 'n') == '' then
    vim.keymap.set('n', 'K', vim.lsp.buf.hover, { buffer = buffer })
  end
  if M.options.inlay_hints and vim.lsp.inlay_hint then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  if M.options.on_attach then
    M.options.on_attach(client, buffer)
  end
end

local function start(root)
  local cmd = M.options.cmd or server_command()
  if not cmd then
    local message = '%s is not on PATH, and %s has no build that node can run. Install it, or run npm install there.'
    vim.notify_once(message:format(NAME, PACKAGE), vim.log.levels.ERROR)
    return nil
  end
  local config = {
    name = NAME,
    cmd = cmd,
    root_dir = root ~= LONE_FILES and root or nil,
    init_options = M.options.settings,
    capabilities = M.options.capabilities,
    before_init = function(params)
      params.capabilities = vim.tbl_deep_extend('force', params.capabilities, {
        experimental = { commands = { 'emf.editValue' } },
      })
    end,
    handlers = { ['$/progress'] = require('emf.progress').handle },
    on_attach = on_attach,
  }
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.lsp.start_client(config)
  end
  return vim.lsp.start(config, {
    attach = false,
    reuse_client = function()
      return false
    end,
  })
end

local function running(root)
  local client = ids_by_root[root] and vim.lsp.get_client_by_id(ids_by_root[root])
  return client and not M.call(client, 'is_stopped') and client or nil
end

--- Calls a function of a client. They became methods in Neovim 0.11.
function M.call(client, name, ...)
  if vim.fn.has('nvim-0.11') == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

function M.of(buffer)
  return running(vim.b[buffer].emf_root or false)
end

--- Runs a command of the buffer's server, and calls back with its result. A failure is shown to the user.
function M.execute(buffer, command, argument, on_result)
  local server = M.of(buffer)
  if not server then
    return vim.notify('No server is attached to this buffer. Run the command in a model.', vim.log.levels.ERROR)
  end
  local params = { command = command, arguments = { argument } }
  M.call(server, 'request', 'workspace/executeCommand', params, function(failure, result)
    if failure then
      return vim.notify(failure.message, vim.log.levels.ERROR)
    end
    on_result(result)
  end, buffer)
end

function M.attach(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  -- A name such as fugitive://… is no file, so its relative hrefs would all seem broken.
  if vim.bo[buffer].buftype ~= '' or path == '' or path:find('^%a[%w+.-]+://') then
    return
  end
  -- Only the server that led to a copy knows the workspace around it.
  local root = vim.b[buffer].emf_root or (detect.is_copy(path) and last_root) or detect.root(path) or LONE_FILES
  if not running(root) then
    ids_by_root[root] = start(root)
  end
  if ids_by_root[root] then
    vim.b[buffer].emf_root = root
    last_root = root
    vim.lsp.buf_attach_client(buffer, ids_by_root[root])
  end
end

function M.note_visit(buffer)
  last_root = vim.b[buffer].emf_root or last_root
end

return M
