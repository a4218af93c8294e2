import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from '../../server/src/generate/generate.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import '../support/isolate.js';
import { tempFolder } from '../support/temp-folder.js';
import { ZOO_FILES } from './models.js';

/** A folder with the zoo's metamodels. Each run sees it afresh, and generates from `zoo.ecore` into `out`. */
export function project(files = {}) {
  const root = tempFolder({ ...ZOO_FILES, ...files });
  const path = (name) => join(root, name);
  const read = (name, encoding: BufferEncoding = 'utf8') => readFileSync(path(name), encoding);
  return {
    root,
    path,
    read,
    edit: (name, change) => writeFileSync(path(name), change(read(name))),
    async run(target, options = {}) {
      const result = await generate(new Workspace(root), { model: 'zoo.ecore', target, out: 'out', ...options });
      return {
        ...result,
        statuses: Object.fromEntries(result.files.map(({ path, status }) => [path, status])),
        problems: result.diagnostics.map(({ file, code }) => `${file} ${code}`),
      };
    },
  };
}
