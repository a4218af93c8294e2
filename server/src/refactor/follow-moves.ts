// Mends references after files have moved, for an editor that tells of a move only when it is over.
import { isBuiltin } from '../resource/builtin-documents.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DocumentPartSpeller, type Move } from '../resource/write/document-part.js';
import { URI } from '../uri/uri.js';
import type { DocumentRecord } from '../workspace/index/document-record.js';
import type { Workspace } from '../workspace/workspace.js';
import { joinEdits } from './context.js';
import { PlanRefusal, type DocumentEdit } from './edit-plan.js';
import { asMove, relativeTo, requirePortable, respell, type FileMove, type MoveOptions } from './move-files.js';
import { MappingMover } from './move-mappings.js';
import { movePathsInStrings } from './names-in-strings.js';

/** Between where things were and where they are. */
interface Moved {
  readonly forth: Move;
  readonly back: Move;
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
  };
  const names = steps.flat().map(({ from }) => `/${URI.createFileURI(from).lastSegment}`);
  const mappings = new MappingMover(workspace, moved.forth);
  const hrefEdits = workspace.index.records
    .filter((record) => mayBeAffected(record, moved, names))
    .map(({ uri }) =>
      workspace.visit(uri, (document) => respell(document, (part) => mendedPart(document, part, moved, mappings))),
    );
  const pathEdits = movePathsInStrings(
    workspace,
    steps.flat().map(({ from }) => from),
    moved.forth,
  );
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
    return !forth(place).equals(place) || (!isFound && names.some((name) => target.includes(name)));
  });
}

/** Reads the part as from the document's old place, and spells the way to where that target is now. */
function mendedPart(document: LoadedDocument, part: string, { forth, back }: Moved, mappings: MappingMover): string {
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
  const target = places.map(forth).find((place) => converter.exists(place)) ?? lost;
  if (target) {
    const spelled = new DocumentPartSpeller(resourceSet, uri).spell(target, part);
    return requirePortable(document, part, spelled);
  }
  // A relative href may lead to a project that we cannot see, or to a built-in package. Eclipse must still get there.
  const isUnseen = !converter.canRead(places[0]) && (kind !== 'found' || isBuiltin(current));
  const hasLeft = isRelative && oldLogical && !oldLogical.equals(platform.logicalURI(uri) ?? uri);
  return hasLeft && isUnseen ? relativeTo(platform.logicalURI(uri), readings[0]) : part;
}
