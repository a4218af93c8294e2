-- Before 0.11, Neovim's omnifunc keeps only items whose text starts with what was typed, so a name never finds an ID.
-- It also drops the edit that declares a type's namespace, and turns line breaks into NUL bytes.
local M = {}

local function byte_of(line, position)
  return vim.str_byteindex(line, position.character, true)
end

local function show_menu(items)
  local line, cursor = vim.api.nvim_get_current_line(), vim.fn.col('.') - 1
  local function span_of(item)
    local range = item.textEdit and item.textEdit.range
    if not range then
      return cursor, cursor
    end
    return byte_of(line, range.start), byte_of(line, range['end'])
  end
  local start = cursor
  for _, item in ipairs(items) do
    start = math.min(start, (span_of(item)))
  end
  table.sort(items, function(a, b)
    return (a.sortText or a.label) < (b.sortText or b.label)
  end)
  local entries = vim.tbl_map(function(item)
    local from, to = span_of(item)
    local lines = vim.split(item.textEdit and item.textEdit.newText or item.insertText or item.label, '\r?\n')
    return {
      word = line:sub(start + 1, from) .. table.remove(lines, 1),
      abbr = item.label,
      menu = item.detail,
      -- The server has filtered them.
      equal = 1,
      dup = 1,
      user_data = { emf = { replaced_bytes = to - cursor, more_lines = lines, edits = item.additionalTextEdits or {} } },
    }
  end, items)
  vim.fn.complete(start + 1, entries)
end

--- Does what a menu entry cannot: removes the rest of the old word, adds further lines, and edits elsewhere.
local function finish()
  local data = vim.v.completed_item.user_data
  local chosen = type(data) == 'table' and data.emf
  if not chosen then
    return
  end
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local more = chosen.more_lines
  vim.api.nvim_buf_set_text(0, row - 1, column, row - 1, column + chosen.replaced_bytes, { '', unpack(more) })
  if #more > 0 then
    vim.api.nvim_win_set_cursor(0, { row + #more, #more[#more] })
  end
  vim.lsp.util.apply_text_edits(chosen.edits, vim.api.nvim_get_current_buf(), 'utf-16')
end

function M.omnifunc()
  local buffer, text = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_line()
  local params = vim.lsp.util.make_position_params(0, 'utf-16')
  vim.lsp.buf_request(buffer, 'textDocument/completion', params, function(_, result)
    local has_moved_on = vim.fn.mode() ~= 'i'
      or vim.api.nvim_get_current_line() ~= text
      or not vim.deep_equal(params, vim.lsp.util.make_position_params(0, 'utf-16'))
    if result and not has_moved_on then
      show_menu(result.items or result)
    end
  end)
  -- Leaves completion mode until the answer is there.
  return -3
end

function M.enable(buffer)
  vim.bo[buffer].omnifunc = "v:lua.require'emf.completion'.omnifunc"
  local group = vim.api.nvim_create_augroup('emf-completion-' .. buffer, { clear = true })
  vim.api.nvim_create_autocmd('CompleteDone', { group = group, buffer = buffer, callback = finish })
end

return M
