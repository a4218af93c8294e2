-- Which buffers are models, and which workspace each belongs to.
local uv = vim.uv or vim.loop

local M = {}

-- Other tools use .uml, .afm and .notation too, so those go by content.
local EXTENSIONS = {
  'aird', 'airdfragment', 'archimate', 'capella', 'capellafragment', 'ecore', 'genmodel',
  'melodyfragment', 'melodymodeller', 'odesign', 'xmi',
}
-- Room for a long licence comment.
local HEAD_LINES = 500
local HEAD_BYTES = 65536
-- Schemas, style sheets and pages declare XMI's namespace to speak about models.
local ABOUT_MODELS = { 'schema', 'stylesheet', 'transform', 'html', 'svg' }

--- The local name and the attributes' text of the first start tag, if the buffer starts as XML does.
local function root_tag(buffer)
  if not vim.api.nvim_buf_get_lines(buffer, 0, 1, false)[1]:find('^%s*<') then
    return nil
  end
  local head = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, HEAD_LINES, false), '\n'):sub(1, HEAD_BYTES)
  local name, attributes = head:gsub('<!%-%-.-%-%->', ''):match('<([^%s<>/?!]+)([^<]*)')
  return name and name:match('[^:]*$'), attributes
end

function M.is_model(buffer)
  if vim.tbl_contains(EXTENSIONS, vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':e'):lower()) then
    return true
  end
  local name, attributes = root_tag(buffer)
  return name ~= nil
    and not vim.tbl_contains(ABOUT_MODELS, name)
    and attributes:find('%sxmlns:?[^%s=]*%s*=%s*["\']https?://%a+%.omg%.org/[spec/]*XMI') ~= nil
end

--- Whether the server wrote this file to show an archive entry or a built-in package.
function M.is_copy(path)
  return path:find('[/\\]copies%-v%d+[/\\]%x+[/\\][^/\\]+$') ~= nil
end

--- The nearest folder above `path` that has one of `names`. The home folder is too much to scan, as is the top one.
local function folder_with(path, names)
  local folder = vim.fn.fnamemodify(path, ':h')
  while folder ~= vim.fn.fnamemodify(folder, ':h') and folder ~= uv.os_homedir() do
    for _, name in ipairs(names) do
      if uv.fs_stat(folder .. '/' .. name) then
        return folder
      end
    end
    folder = vim.fn.fnamemodify(folder, ':h')
  end
end

--- Nil for a lone file, for which the server picks a folder itself.
function M.root(path)
  local repository = folder_with(path, { 'emf.config.json', '.git' })
  if repository then
    return repository
  end
  -- Outside a repository, a current folder that holds the file's project most likely holds its siblings too.
  local project, cwd = folder_with(path, { '.project' }), vim.fn.getcwd()
  if project and cwd ~= uv.os_homedir() and project:sub(1, #cwd) == cwd and project:find('^[/\\]', #cwd + 1) then
    return cwd
  end
end

return M
