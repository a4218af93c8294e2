// Mends references after files have moved, for an editor that tells of a move only when it is over.
import { basename, join, sep } from 'node:path';
import { foldName } from '../io/disk/file-identity.js';
import { localPathOf } from '../io/uri-spelling.js';
import { classifiersOf, nameOf } from '../model/ecore-objects.js';
import { isBuiltin } from '../resource/builtin-documents.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DocumentPartSpeller, type Move } from '../resource/write/document-part.js';
import { replaceContainer } from '../uri/archive-uris.js';
import { URI } from '../uri/uri.js';
import type { DocumentRecord } from '../workspace/index/document-record.js';
import { isEcoreFile } from '../workspace/layout/declared-namespaces.js';
import type { Workspace } from '../workspace/workspace.js';
import { joinEdits } from './context.js';
import { PlanRefusal, type DocumentEdit } from './edit-plan.js';
import {
  asMove,
  noLongerEcore,
  relativeTo,
  requirePortable,
  respell,
  type FileMove,
  type MoveOptions,
} from './move-files.js';
import { MappingMover } from './move-mappings.js';
import { movePathsInStrings } from './names-in-strings.js';

/** Between where things were and where they are. */
interface Moved {
  readonly forth: Move;
  readonly back: Move;
  /** `forth`, for an href that had reached its file in the wrong letter case or Unicode form. */
  readonly forthMisspelt: Move;
}

/** `steps` are in the order in which they happened. What is mended already stays as it is. */
export function followMoves(
  workspace: Workspace,
  steps: readonly (readonly FileMove[])[],
  { isForeign }: MoveOptions,
): DocumentEdit[] {
  const forths = steps.map(asMove);
  const backs = steps.map((moves) => asMove(moves.map(({ from, to }) => ({ from: to, to: from }))));
  const moved: Moved = {
    forth: (uri) => forths.reduce((place, move) => move(place), uri),
    back: (uri) => backs.reduceRight((place, move) => move(place), uri),
    forthMisspelt: (uri) => steps.reduce((place, moves, step) => forths[step](speltAsMoved(place, moves)), uri),
  };
  for (const { from } of steps.flat()) requireStillEcore(workspace, URI.createFileURI(from), moved);
  const names = steps.flat().map(({ from }) => foldName(`/${basename(from)}`));
  const mappings = new MappingMover(workspace, moved.forth);
  const hrefEdits = workspace.index.records
    .filter((record) => mayBeAffected(record, moved, names))
    .map(({ uri }) =>
      workspace.visit(uri, (document) => respell(document, (part) => mendedPart(document, part, moved, mappings))),
    );
  const pathEdits = movePathsInStrings(workspace, steps.flat(), moved.forth);
  const edits = [...mappings.edits(), ...hrefEdits, ...pathEdits].filter(({ document }) => !isForeign?.(document.uri));
  for (const { document, changes } of edits) {
    // The editor has yet to carry unsaved text over to the new place, so our ranges would not fit.
    const { buffers } = workspace.uriConverter;
    const left = buffers.has(document.uri.toString()) ? undefined : buffers.get(moved.back(document.uri).toString());
    if (changes.length > 0 && left !== undefined && left !== document.tree.text)
      throw new PlanRefusal(`${workspace.displayName(document.uri)} had unsaved changes when it moved.`);
  }
  return joinEdits(workspace, edits);
}

/** The disk can no longer tell how the old place was spelt, but the move does. */
function speltAsMoved(uri: URI, moves: readonly FileMove[]): URI {
  return replaceContainer(uri, (file) => {
    const names = localPathOf(file)?.split(sep) ?? [];
    for (const { from } of moves) {
      const depth = from.split(sep).length;
      if (foldName(names.slice(0, depth).join(sep)) === foldName(from))
        return URI.createFileURI(join(from, ...names.slice(depth)));
    }
    return file;
  });
}

/** Packages are found only in .ecore files, and no edit can mend that. */
function requireStillEcore(workspace: Workspace, from: URI, { forth }: Moved): void {
  const { index } = workspace;
  const to = forth(from);
  if (!isEcoreFile(from.toString()) || isEcoreFile(to.toString()) || !workspace.isModel(to)) return;
  // The classes of a lost package are inferred, and go by its namespace.
  const isMissed = workspace.document(to).packageObjects.some((ePackage) => {
    const keys = classifiersOf(ePackage).map((each) => `${ePackage.text('nsURI')}#${nameOf(each)}`);
    return keys.some((key) => index.documentsUsing('named', key).some((uri) => !uri.equals(to)));
  });
  if (isMissed || index.dependentsOf(from).length > 0) throw noLongerEcore(workspace.displayName(from));
}

function mayBeAffected(
  { uri, links, hasExtensions }: DocumentRecord,
  { forth, back }: Moved,
  names: readonly string[],
): boolean {
  if (!back(uri).equals(uri)) return true;
  // This is a buffer that the editor has yet to close.
  if (!forth(uri).equals(uri)) return false;
  if (hasExtensions) return true;
  // Where a folder is gone, the index may have guessed another place for an href into it.
  return links.some(({ target, isFound }) => {
    const place = URI.createURI(target);
    return (
      !forth(place).equals(place) || (!isFound && names.some((name) => foldName(URI.decode(target)).includes(name)))
    );
  });
}

/** Reads the part as from the document's old place, and spells the way to where that target is now. */
function mendedPart(document: LoadedDocument, part: string, moved: Moved, mappings: MappingMover): string {
  const { forth, back, forthMisspelt } = moved;
  const { kind, via, uri: current } = document.links.locate(part);
  if (part === '' || kind === 'malformed' || via === 'namespace') return part;
  if (via.toString() === part && mappings.isMappedToMoved(via)) return part;

  const { uri, resourceSet } = document;
  const { uriConverter: converter } = resourceSet;
  const { platform } = converter;
  const project = platform.rootOf(uri);
  const oldLogical = platform.logicalURI(project && !back(project).equals(project) ? uri : back(uri));
  const written = URI.createURI(part.replace(/\\|%5c/gi, '/'));
  const isRelative = written.isRelative && !written.hasAbsolutePath;
  const readings = isRelative ? [oldLogical ?? [], back(uri)].flat().map((base) => written.resolve(base)) : [via];
  const places = readings.map((reading) => converter.normalize(reading, uri));
  // An href that dangled keeps its aim, as the file may only be absent here.
  const lost = kind !== 'found' && converter.canRead(places[0]) ? forth(places[0]) : undefined;
  const misspelt = kind === 'found' ? [] : places.map(forthMisspelt);
  const target =
    places.map(forth).find((place) => converter.exists(place)) ??
    misspelt.map((place) => converter.findSpelling(place)?.uri ?? place).find((place) => converter.exists(place)) ??
    lost;
  if (target) {
    const spelled = new DocumentPartSpeller(resourceSet, uri).spell(target, part);
    return requirePortable(document, part, spelled);
  }
  // A relative href may lead to a project that we cannot see, or to a built-in package. Eclipse must still get there.
  const isUnseen = !converter.canRead(places[0]) && (kind !== 'found' || isBuiltin(current));
  const hasLeft = isRelative && oldLogical && !oldLogical.equals(platform.logicalURI(uri) ?? uri);
  return hasLeft && isUnseen ? relativeTo(platform.logicalURI(uri), readings[0]) : part;
}
