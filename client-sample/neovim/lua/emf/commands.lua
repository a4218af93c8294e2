local client = require('emf.client')

local M = {}

local GRAPH_WORDS = { classes = 'kind', documents = 'kind', mermaid = 'format', dot = 'format' }

local function complain(message)
  vim.notify(message, vim.log.levels.ERROR)
end

--- What a code lens runs. Its arguments are a URI, a position and the locations.
function M.show_references(command)
  local items = vim.lsp.util.locations_to_items(command.arguments[3], 'utf-16')
  vim.fn.setqflist({}, ' ', { title = 'References', items = items })
  vim.cmd('botright copen')
end

local function show_text(text, filetype)
  vim.cmd('new')
  vim.cmd('setlocal buftype=nofile bufhidden=wipe noswapfile')
  vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split(text:gsub('\n$', ''), '\n'))
  vim.bo.filetype = filetype
end

--- :EmfGraph [classes|documents] [mermaid|dot]
function M.graph(invocation)
  local buffer = vim.api.nvim_get_current_buf()
  local request = { uri = vim.uri_from_bufnr(buffer), kind = 'classes', format = 'mermaid' }
  for word in invocation.args:gmatch('%S+') do
    if not GRAPH_WORDS[word] then
      return complain((":EmfGraph takes classes or documents, and mermaid or dot, not '%s'."):format(word))
    end
    request[GRAPH_WORDS[word]] = word
  end
  client.execute(buffer, 'emf.graph', request, function(text)
    show_text(text, request.format)
  end)
end

--- :EmfCheck
function M.check()
  client.execute(vim.api.nvim_get_current_buf(), 'emf.check', nil, function(result)
    vim.diagnostic.setqflist({ title = 'Problems', open = result.filesWithProblems > 0 })
    vim.notify(('Files with problems: %d'):format(result.filesWithProblems))
  end)
end

function M.complete_graph(typed)
  return vim.tbl_filter(function(word)
    return vim.startswith(word, typed)
  end, vim.fn.sort(vim.tbl_keys(GRAPH_WORDS)))
end

return M
