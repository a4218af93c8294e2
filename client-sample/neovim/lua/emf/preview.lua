local client = require('emf.client')

local M = {}

local function complain(message)
  vim.notify(message, vim.log.levels.ERROR)
end

--- Neovim has `vim.ui.open` from version 0.10.
local function open_outside(path)
  if vim.ui.open then
    return vim.ui.open(path)
  end
  local program = vim.fn.has('win32') == 1 and 'explorer' or vim.fn.has('mac') == 1 and 'open' or 'xdg-open'
  if vim.fn.executable(program) == 0 then
    return complain(('There is no %s to open the picture with. It is in %s.'):format(program, path))
  end
  vim.fn.jobstart({ program, path }, { detach = true })
end

local function show(preview)
  local path = vim.fn.tempname() .. '.svg'
  vim.fn.writefile(vim.split(preview.svg, '\n'), path, 'b')
  local open = client.options.open or open_outside
  open(path)
end

--- :EmfPreview[!]
function M.open(invocation)
  local buffer = vim.api.nvim_get_current_buf()
  local server = client.of(buffer)
  if not server then
    return complain('No server is attached to this buffer. Run :EmfPreview in a model.')
  end
  local function draw(request, use)
    request.uri = vim.uri_from_bufnr(buffer)
    local params = { command = 'emf.preview', arguments = { request } }
    client.call(server, 'request', 'workspace/executeCommand', params, function(failure, preview)
      if failure then
        return complain(failure.message)
      end
      use(preview)
    end, buffer)
  end
  if invocation.bang then
    return draw({ position = vim.lsp.util.make_position_params(0, 'utf-16').position, isOfObject = true }, show)
  end
  draw({}, function(preview)
    if #preview.pictures == 1 then
      return show(preview)
    end
    local function title_of(picture)
      return picture.title
    end
    vim.ui.select(preview.pictures, { prompt = 'Picture', format_item = title_of }, function(picture)
      if picture then
        draw({ picture = picture.id }, show)
      end
    end)
  end)
end

return M
