import { resolve } from 'node:path';
import { describeObject } from '../model/label.js';
import { documentOf } from '../resource/document-objects.js';
import { explainFragment } from '../resource/fragment/explain.js';
import { segmentsOf } from '../resource/fragment/syntax.js';
import { locateDocument, type DocumentLocation } from '../resource/link/document-locator.js';
import { locationProblem, portabilityProblem } from '../resource/link/location-problems.js';
import { mappingSteps } from '../resource/link/mapping-steps.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { otherFormatOf } from '../resource/other-formats.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import type { ResolveFlags } from './commands/resolve.js';
import { openWorkspace } from './open-workspace.js';
import { EXIT, printLine, UsageError } from './terminal.js';

export function runResolve(href: string, flags: ResolveFlags): number {
  const workspace = openWorkspace(flags);
  const from = workspace.uriOf(resolve(flags.from ?? 'document'));
  if (flags.from !== undefined && !workspace.uriConverter.exists(from))
    throw new UsageError(`There is no file ${flags.from}.`);
  const hash = href.indexOf('#');
  const documentPart = hash < 0 ? href : href.slice(0, hash);
  if (documentPart === '' && flags.from === undefined)
    throw new UsageError('An href without a document part needs --from FILE.');

  printLine(href);
  const uri = documentPart === '' ? from : showLocation(workspace, documentPart, from);
  if (!uri) return EXIT.problems;
  if (hash >= 0) return showFragment(workspace.document(uri), href.slice(hash + 1));
  printLine(workspace.displayName(uri));
  return EXIT.ok;
}

function showLocation({ resourceSet }: Workspace, documentPart: string, from: URI): URI | undefined {
  const location: DocumentLocation = locateDocument(resourceSet, documentPart, from);
  for (const { uri, reason } of mappingSteps(resourceSet, documentPart, from, location))
    printLine(`  -> ${uri.toString()}  (${reason})`);
  if (location.kind !== 'found') {
    const { code, message } = locationProblem(resourceSet, documentPart, location);
    printLine(`${code}: ${message}`);
    return undefined;
  }
  if (location.portability)
    printLine(`  non-portable-uri: ${portabilityProblem(resourceSet, documentPart, location).message}`);
  return location.uri;
}

function showFragment(document: LoadedDocument, fragment: string): number {
  const { navigator, tree, displayName } = document;
  const segments = segmentsOf(fragment) ?? [];
  const reached = segments.length > 0 ? navigator.walk(segments) : [];
  reached.forEach((object, index) => printLine(`  /${segments[index]}  ${describeObject(object)}`));
  const target = navigator.resolve(fragment);
  const home = documentOf(target);
  if (target && home) {
    const { line, character } = home.tree.lines.positionAt(home.tree.start[target.element]);
    printLine(`${home.displayName}:${line + 1}:${character + 1}: ${describeObject(target)}`);
    return EXIT.ok;
  }
  const format = otherFormatOf(document);
  if (format) {
    printLine(`${displayName} is ${format}, so only its tool can follow the fragment.`);
    return EXIT.problems;
  }
  const [damage] = document.damage;
  if (damage)
    printLine(`${damage.code}: ${displayName}:${tree.lines.positionAt(damage.start).line + 1}: ${damage.message}`);
  if (!document.readFailure) printLine(`unresolved-fragment: ${explainFragment(navigator, fragment, displayName)}`);
  return EXIT.problems;
}
