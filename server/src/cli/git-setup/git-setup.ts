import { isUtf8 } from 'node:buffer';
import { join, relative, resolve, sep } from 'node:path';
import { counted, listOf } from '../../base/wording.js';
import { isLink, statOf } from '../../io/disk/paths.js';
import { messageOf } from '../../io/io-error.js';
import { URI } from '../../uri/uri.js';
import { git, recordsOf } from '../../workspace/git.js';
import { Repository } from '../../workspace/revisions/repository.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { GitSetupFlags } from '../commands/git-setup.js';
import { openWorkspace } from '../open-workspace.js';
import { printLine, UsageError } from '../terminal.js';
import { DRIVER, patternsFor, withoutPatterns, withPatterns } from './attributes.js';
import { driverSettings, SIGNATURE } from './drivers.js';

const ATTRIBUTES_FILE = '.gitattributes';
const BYTE_ORDER_MARK = /^\ufeff?/;

export function runGitSetup(flags: GitSetupFlags): void {
  const workspace = openWorkspace(flags);
  const { prefix } = new Repository(workspace.root);
  const top = resolve(workspace.root, prefix.replace(/[^/]+/g, '..'));
  const settings = Object.entries(driverSettings(prefix));
  let hasChanged: boolean;
  if (flags.undo) {
    hasChanged = editAttributes(workspace, top, withoutPatterns);
    if (hasChanged) printLine(`Took the models' lines out of ${ATTRIBUTES_FILE}.`);
  } else hasChanged = addAttributes(workspace, top, prefix);
  for (const [key, value] of settings) hasChanged = configure(top, key, flags.undo ? undefined : value) || hasChanged;
  if (!hasChanged) printLine(flags.undo ? 'There was nothing to undo.' : 'Nothing had to change.');
  else if (!flags.undo)
    printLine(`Commit ${ATTRIBUTES_FILE}, and run git-setup in each clone. --undo takes this back.`);
}

function addAttributes(workspace: Workspace, top: string, prefix: string): boolean {
  const fromTop = (path: string): string => relative(top, path).replaceAll(sep, '/');
  const { files } = workspace.layout;
  const models = files.filter((path) => workspace.isModelPath(path)).map(fromTop);
  const others = files.filter((path) => !workspace.isModelPath(path)).map(fromTop);
  if (models.length === 0)
    printLine(`There are no EMF models in ${workspace.root}. Run git-setup again once there are.`);
  let added: string[] = [];
  editAttributes(workspace, top, (text) => {
    const result = withPatterns(text, patternsFor(models, others, prefix));
    added = result.added;
    return result.text;
  });
  if (added.length > 0) printLine(`Added to ${ATTRIBUTES_FILE}: ${added.join(' ')}`);

  // Each answer is a path, an attribute and its value.
  const input = models.map((path) => `${path}\0`).join('');
  const answers = recordsOf(git(top, ['check-attr', '-z', '--stdin', 'merge'], { input }));
  const kept = answers.filter((_, at) => at % 3 === 0 && answers[at + 2] !== DRIVER);
  if (kept.length > 0)
    printLine(`Your own attributes still decide how to merge ${counted(kept.length, 'model')}: ${listOf(kept)}.`);
  return added.length > 0;
}

/** Tells whether the file has changed. One that is left empty is deleted. */
function editAttributes({ uriConverter }: Workspace, top: string, edit: (text: string) => string): boolean {
  const path = join(top, ATTRIBUTES_FILE);
  const uri = URI.createFileURI(path);
  try {
    if (isLink(path)) throw new Error('it is a link, which git does not follow');
    const bytes = Buffer.from(statOf(path) ? uriConverter.read(uri) : []);
    if (bytes.includes(0)) throw new Error('git cannot read it. Save it as UTF-8');
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
    const whole = bytes.toString(encoding);
    const text = whole.replace(BYTE_ORDER_MARK, '');
    const edited = edit(text);
    if (edited === text) return false;
    if (edited === '') uriConverter.delete(uri);
    else uriConverter.write(uri, Buffer.from(whole.slice(0, whole.length - text.length) + edited, encoding));
    return true;
  } catch (error) {
    throw new UsageError(`Cannot change ${path}: ${messageOf(error)}`);
  }
}

/** Sets or removes a key of the repository's own configuration, unless the user has written it. */
function configure(top: string, key: string, value: string | undefined): boolean {
  const old = recordsOf(git(top, ['config', '--local', '-z', '--get'], { paths: [key] })).at(0);
  if (old === value) return false;
  if (old !== undefined && !old.includes(SIGNATURE)) {
    printLine(`Kept your own ${key}: ${old}`);
    return false;
  }
  const { ok, error } =
    value === undefined
      ? git(top, ['config', '--local', '--unset-all'], { paths: [key] })
      : git(top, ['config', '--local', '--replace-all'], { paths: [key, value] });
  if (!ok) throw new UsageError(`Cannot change ${key}: ${error}`);
  printLine(`${value === undefined ? 'Removed' : 'Set'} ${key} in this repository's git configuration.`);
  return true;
}
