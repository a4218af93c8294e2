-- Shows the servers' long work on the command line, which Neovim does not do by itself, and cancels it.
local M = {}

--- By client and token.
local running = {}

local function show(text)
  -- In any other mode the line is in use.
  if require('emf.client').options.progress and vim.api.nvim_get_mode().mode == 'n' then
    vim.api.nvim_echo({ { vim.fn.strcharpart(text, 0, math.max(vim.v.echospace, 0)) } }, false, {})
  end
end

function M.handle(failure, result, context, config)
  local key, value = context.client_id .. ' ' .. result.token, result.value
  if value.kind == 'begin' then
    running[key] = { client_id = context.client_id, token = result.token, title = value.title }
  end
  local work = running[key]
  if work and value.kind == 'end' then
    running[key] = nil
    show('')
  elseif work then
    show(('%s: %d%% (:EmfCancel stops it)'):format(work.title, value.percentage or 0))
  end
  -- Status lines read what Neovim's own handler keeps.
  return vim.lsp.handlers['$/progress'](failure, result, context, config)
end

function M.cancel()
  for key, work in pairs(running) do
    local server = vim.lsp.get_client_by_id(work.client_id)
    if server then
      require('emf.client').call(server, 'notify', 'window/workDoneProgress/cancel', { token = work.token })
    else
      running[key] = nil
    end
  end
end

return M
