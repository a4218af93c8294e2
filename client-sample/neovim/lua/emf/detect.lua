-- Which buffers are models, and which workspace each belongs to.
local uv = vim.uv or vim.loop

local M = {}

-- Other tools use .uml, .afm and .notation too, so those go by content.
local EXTENSIONS = {
  'aird', 'airdfragment', 'amxmi', 'archimate', 'capella', 'capellafragment', 'ecore', 'emtl',
  'genmodel', 'mdxml', 'melodyfragment', 'melodymodeller', 'odesign', 'reqif', 'xmi',
}
-- Room for a long licence comment.
local HEAD_LINES = 500
local HEAD_BYTES = 65536
-- Schemas, style sheets and pages declare XMI's namespace to speak about models.
local ABOUT_MODELS = { 'schema', 'stylesheet', 'transform', 'html', 'svg', 'description' }
-- XMI's namespace, and those of the models that are stored without it.
local NAMESPACES = {
  '%a+%.omg%.org/[spec/]*XMI', 'www%.archimatetool%.com/archimate', 'www%.omg%.org/spec/BPMN/20100524/MODEL',
  'www%.bolton%.ac%.uk/archimate', 'www%.omg%.org/spec/ReqIF/',
}
-- A new file must open at once, also in a large repository.
local MOST_ENTRIES = 20000
local MOST_SAMPLES = 32

--- Whether a text starts as XML does, with a root element that declares a namespace of models.
local function starts_as_model(head)
  if not head:find('^%s*<') then
    return false
  end
  local name, attributes = head:gsub('<!%-%-.-%-%->', ''):match('<([^%s<>/?!]+)([^<]*)')
  if not name or vim.tbl_contains(ABOUT_MODELS, name:match('[^:]*$')) then
    return false
  end
  for _, namespace in ipairs(NAMESPACES) do
    if attributes:find('%sxmlns:?[^%s=]*%s*=%s*["\']https?://' .. namespace) then
      return true
    end
  end
  return false
end

--- Some files that have the extension, from below each of the folders in turn. Hidden folders are left out.
local function samples_of(extension, folders)
  local samples, seen, entries = {}, {}, 0
  for _, top in ipairs(folders) do
    local queue = { top }
    for _, folder in ipairs(queue) do
      local listing = not seen[folder] and uv.fs_scandir(folder)
      seen[folder] = true
      while listing do
        local name, kind = uv.fs_scandir_next(listing)
        entries = entries + 1
        if entries > MOST_ENTRIES or #samples == MOST_SAMPLES then
          return samples
        elseif not name then
          break
        elseif kind == 'directory' and name:sub(1, 1) ~= '.' and name ~= 'node_modules' then
          table.insert(queue, folder .. '/' .. name)
        elseif kind == 'file' and vim.endswith(name, '.' .. extension) then
          table.insert(samples, folder .. '/' .. name)
        end
      end
    end
  end
  return samples
end

--- Whether the workspace has files with the same extension, and all that are not empty are models.
local function has_extension_of_models(path)
  local has_model = false
  for _, sample in ipairs(samples_of(vim.fn.fnamemodify(path, ':e'), { vim.fn.fnamemodify(path, ':h'), M.root(path) })) do
    local file = io.open(sample, 'rb')
    local head = (file and file:read(HEAD_BYTES) or ''):gsub('^\239\187\191', '')
    if file then
      file:close()
    end
    if starts_as_model(head) then
      has_model = true
    elseif head:find('%S') then
      return false
    end
  end
  return has_model
end

function M.is_model(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  local extension = vim.fn.fnamemodify(path, ':e')
  if vim.tbl_contains(EXTENSIONS, extension:lower()) then
    return true
  end
  local head = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, HEAD_LINES, false), '\n'):sub(1, HEAD_BYTES)
  if head:find('%S') then
    return starts_as_model(head)
  end
  return extension ~= '' and vim.tbl_contains({ '', 'xml' }, vim.bo[buffer].filetype) and has_extension_of_models(path)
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
