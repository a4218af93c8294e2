// Where the linked folders and files of an Eclipse project lead.
import { basename, dirname, isAbsolute, join } from 'node:path';
import { isNetworkShare, isWithin, statOf } from '../../io/disk/paths.js';
import type { ProjectLink } from '../../io/mapping/platform.js';
import { encodePath } from '../../uri/escapes.js';
import { URI } from '../../uri/uri.js';
import { readLinkedResources } from './descriptors.js';
import { attempt } from './reading.js';

/** Variables may be defined by each other, also in a circle. */
const MOST_VARIABLE_STEPS = 10;

/** `text` is the project's `.project` file. */
export function projectLinks(project: string, text: string): ProjectLink[] {
  const { links, variables } = readLinkedResources(text);
  return links.flatMap(({ name, location }) => {
    // A virtual folder only holds other links.
    const target = location.startsWith('virtual:')
      ? undefined
      : attempt(() => targetOf(project, name, location, variables));
    return target ? { path: name, target } : [];
  });
}

/** A place that only the author's Eclipse knows gets a `pathmap:` URI, which the configuration can map. */
function targetOf(project: string, name: string, location: string, variables: ReadonlyMap<string, string>): URI {
  const unknown = (variable: string, rest = ''): URI =>
    URI.createURI(`pathmap://${encodePath(variable)}/${encodePath(rest)}`);
  let written = location;
  for (let step = 0; step < MOST_VARIABLE_STEPS && !isNetworkShare(written); step++) {
    if (/^([a-z][\w+.-]*:|[\\/])/i.test(written)) {
      const path = /^file:/i.test(written) ? URI.createURI(written).toFileString() : written;
      if (path === undefined || !isAbsolute(path) || !statOf(path)) break;
      return URI.createFileURI(path);
    }
    const [first, ...segments] = written.split('/');
    const [, levels = '0', variable] = /^(?:PARENT-(\d{1,2})-)?(.*)$/s.exec(first.replace(/^\$\{(.*)\}$/s, '$1'))!;
    const rest = '../'.repeat(Number(levels)) + segments.join('/');
    if (variable === 'PROJECT_LOC') return URI.createFileURI(join(project, rest));
    if (variable === 'PARENT_LOC') return URI.createFileURI(join(project, dirname(name), rest));
    if (variable === 'WORKSPACE_LOC' && levels === '0') return inWorkspaceFolder(project, rest);
    const value = variables.get(variable);
    if (value === undefined) return levels === '0' ? unknown(variable, rest) : unknown(basename(name));
    written = `${value}/${rest}`;
  }
  return unknown(basename(name));
}

/** Eclipse's workspace folder usually holds the projects, this one among them. */
function inWorkspaceFolder(project: string, path: string): URI {
  const beside = join(dirname(project), path);
  const isThere = isWithin(dirname(project), beside) && statOf(beside);
  return isThere ? URI.createFileURI(beside) : URI.createURI(`platform:/resource/${encodePath(path)}`);
}
