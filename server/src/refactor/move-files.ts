import { basename, dirname } from 'node:path';
import { quote } from '../base/wording.js';
import { builtinDocument } from '../resource/builtin-documents.js';
import { namesFile } from '../uri/archive-uris.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DocumentEditor } from '../resource/write/document-editor.js';
import { respellDocumentPart, type Move } from '../resource/write/document-part.js';
import { URI } from '../uri/uri.js';
import { locateBundles } from '../workspace/layout/bundle-locations.js';
import { isEcoreFile } from '../workspace/layout/declared-namespaces.js';
import { isWithin } from '../io/disk/paths.js';
import { readFileText } from '../workspace/layout/reading.js';
import { describedBy } from '../workspace/layout/walk.js';
import { mayBeModel } from '../workspace/model-files.js';
import { insideAny } from '../workspace/places.js';
import { Workspace } from '../workspace/workspace.js';
import { joinEdits, RefactoringContext, requireWellFormed, type RefactoringOptions } from './context.js';
import { editOf, movedBy, PlanRefusal, type DocumentEdit, type EditPlan } from './edit-plan.js';
import { extensionLinksOf, setLink } from './extensions.js';
import { MentionFinder } from './mention-finder.js';
import { pathSearch } from './mentions.js';
import { MappingMover } from './move-mappings.js';
import { changesOfMetamodel, departuresFromSight } from './move-remarks.js';
import { distinctURIs, referrersByExtension, requireNoMalformedReferrer, unindexedReferrers } from './referrers.js';
import { movePathsInStrings } from './names-in-strings.js';
import { searchableText } from './searchable-text.js';

/** Absolute paths of a file or folder. */
export interface FileMove {
  readonly from: string;
  readonly to: string;
}

export interface MoveOptions extends RefactoringOptions {
  /** Spares the search for mentions, which reads every file. */
  readonly skipsMentions?: boolean;
  /** Whether a place belongs to another of the editor's folders, whose edits are planned apart. */
  readonly isForeign?: (uri: URI) => boolean;
}

/** Moves files and folders, and respells every href into them and out of them in its own style. */
export async function moveFiles(
  workspace: Workspace,
  moves: readonly FileMove[],
  options: MoveOptions = {},
): Promise<EditPlan> {
  const uris = moves.map(({ from, to }) => ({ from: URI.createFileURI(from), to: URI.createFileURI(to) }));
  const move = movedBy(uris);
  requireSoundLayout(workspace, moves, move, options);
  const mappings = new MappingMover(workspace, move);
  const named = uris.map(({ from, to }) => `${workspace.displayName(from)} to ${workspace.displayName(to)}`);
  const mappingEdits = mappings.edits();
  return RefactoringContext.run(workspace, options, async (context) => {
    const hrefEdits = await respellAll(context, moves, move, mappings);
    const pathEdits = movePathsInStrings(workspace, moves, move);
    const own = [...mappingEdits, ...hrefEdits, ...pathEdits].filter(
      ({ document }) => !options.isForeign?.(document.uri),
    );
    const plan = { label: `Move ${named.join(', ')}`, edits: joinEdits(workspace, own), moves: uris };
    const searches = options.skipsMentions ? [] : uris.map(({ from }) => pathSearch(context, from, move));
    const back = movedBy(uris.map(({ from, to }) => ({ from: to, to: from })));
    const remarks = [...departuresFromSight(context, move), ...(await changesOfMetamodel(context, move, back))];
    return { ...plan, mentions: await new MentionFinder(context, searches).notesAfter(plan, remarks) };
  });
}

/** Whether a model, a descriptor or something that a model names is among what moves. */
export function concernsModels({ index, layout }: Workspace, { from }: FileMove): boolean {
  const isInside = insideAny([URI.createFileURI(from)]);
  const isNamed = index.records.some(
    ({ uri, links }) => isInside(uri.toString()) || links.some(({ target }) => isInside(target)),
  );
  return isNamed || layout.files.some((path) => isWithin(from, path) && describedBy(path));
}

export function asMove(moves: readonly FileMove[]): Move {
  return movedBy(moves.map(({ from, to }) => ({ from: URI.createFileURI(from), to: URI.createFileURI(to) })));
}

/** Refuses a move that changes what the names of projects and bundles stand for. */
function requireSoundLayout(
  workspace: Workspace,
  moves: readonly FileMove[],
  move: Move,
  { isForeign }: MoveOptions,
): void {
  const { root, layout, configuration, uriConverter } = workspace;
  const name = (path: string): string => workspace.displayName(URI.createFileURI(path));
  const isMoved = (path: string): boolean => moves.some(({ from }) => isWithin(from, path));
  for (const { from, to } of moves) {
    const outside = [from, to].find(
      (path) => path === root || !(isWithin(root, path) || isForeign?.(URI.createFileURI(path))),
    );
    if (outside) throw new PlanRefusal(`${outside} is not inside the workspace ${root}.`);
    if (isWithin(from, to)) throw new PlanRefusal(`${name(from)} cannot be moved into itself.`);
  }
  for (const path of layout.files.filter(isMoved)) {
    const uri = URI.createFileURI(path);
    const [before, after] = [path, move(uri).toFileString() ?? path].map(describedBy);
    const described = before ?? after;
    if (uri.equals(workspace.configurationURI))
      throw new PlanRefusal(`${name(path)} configures the workspace only where it is.`);
    if (described && !(before && isMoved(before.folder)))
      throw new PlanRefusal(
        `Moving ${name(path)} would change the project ${name(described.folder)}. Move whole projects only.`,
      );
  }
  for (const entry of configuration.bundles) {
    const { jars, folders } = locateBundles(root, entry, (path) => readFileText(uriConverter, path));
    const bundle = [...jars, ...folders].find(isMoved);
    if (bundle)
      throw new PlanRefusal(`${name(bundle)} is configured as a bundle. Change ${quote(entry)} in "bundles" first.`);
  }
}

function respellAll(
  context: RefactoringContext,
  moves: readonly FileMove[],
  move: Move,
  mappings: MappingMover,
): Promise<DocumentEdit[]> {
  const { workspace, records } = context;
  const isMoved = (uri: URI): boolean => !move(uri).equals(uri);
  const isFolder = (path: string): boolean => !!workspace.uriConverter.getAttributes(URI.createFileURI(path)).directory;
  const names = moves.map(({ from }) => basename(from) + (isFolder(from) ? '/' : ''));
  requireNoMalformedReferrer(context, names);
  const affected = records.filter(
    ({ uri, links }) => isMoved(uri) || links.some(({ target }) => isMoved(URI.createURI(target))),
  );
  const unindexed = [
    ...referrersByExtension(context, names),
    ...unindexedReferrers(context, names),
    ...moves.flatMap(({ from }) => unscannedModelsAt(workspace, from, isFolder(from))),
  ];
  return context.visit(distinctURIs([...affected.map(({ uri }) => uri), ...unindexed]), (document) => {
    if (isMoved(document.uri)) requireMovable(workspace, document, move);
    return respell(document, (part) => movedPart(document, part, move, mappings));
  });
}

/** Whoever moves an ignored file or folder by name wants its hrefs kept, too. */
function unscannedModelsAt(workspace: Workspace, path: string, isFolder: boolean): URI[] {
  if (!isWithin(workspace.root, path) || workspace.layout.isScanned(path)) return [];
  const paths = isFolder ? new Workspace(path).candidatePaths : [path].filter(mayBeModel);
  return paths.map((each) => URI.createFileURI(each)).filter((uri) => workspace.isModel(uri));
}

function requireMovable(workspace: Workspace, document: LoadedDocument, move: Move): void {
  const { uri, displayName } = document;
  const [from, to] = [uri, move(uri)].map((each) => each.toFileString() ?? '');
  const folder = uri.trimSegments(1);
  const mayLeadOut = (): boolean => move(folder).equals(folder) || searchableText(workspace, uri).includes('../');
  const isUnreadable = document.readFailure && document.readFailure.code !== 'limit-exceeded';
  if (dirname(from) !== dirname(to) && document.damage.length > 0 && !isUnreadable && mayLeadOut())
    requireWellFormed(workspace, document, 'may hold relative hrefs');
  const { index, uriConverter } = workspace;
  if (!document.isMetamodel || index.dependentsOf(uri).length === 0) return;
  if (isEcoreFile(from) && !isEcoreFile(to)) throw noLongerEcore(displayName);
  const logical = uriConverter.platform.logicalURI(uri);
  if (logical && movesWithProject(document, move)) return;
  if (builtinDocument(logical ?? uri))
    throw new PlanRefusal(`${displayName} stands for a package that is built into EMF, and does so only at this path.`);
  const location = document.packageObjects
    .map((each) => each.text('nsURI'))
    .find((nsURI) => nsURI === uri.lastSegment || (logical && nsURI === logical.toString()));
  if (location !== undefined)
    throw new PlanRefusal(
      `The namespace ${quote(location)} is also where EMF looks for ${displayName}. Rename the namespace first.`,
    );
}

export function noLongerEcore(name: string): PlanRefusal {
  return new PlanRefusal(`${name} declares packages that other documents use, so its name must end in .ecore.`);
}

/** The edit that gives each reference the document part that `newPart` makes of its own. */
export function respell(document: LoadedDocument, newPart: (part: string) => string): DocumentEdit {
  const parts = new Map(document.links.documentParts.map((part) => [part, newPart(part)]));
  const editor = new DocumentEditor(document);
  for (const reference of document.references) {
    const part = document.documentPartOf(reference);
    const moved = parts.get(part) ?? part;
    if (moved !== part) editor.setDocumentPart(reference, moved);
  }
  // Only a file that is there shows that a word in an extension is a path.
  for (const link of extensionLinksOf(document).filter(({ part }) => part !== '')) {
    const { kind, uri } = document.links.locate(link.part);
    const isPath = link.isProxy || (kind === 'found' && document.resourceSet.uriConverter.exists(uri));
    const moved = isPath ? newPart(link.part) : link.part;
    if (moved !== link.part) setLink(editor, link, moved);
  }
  return editOf(document, editor.changes);
}

function movedPart(document: LoadedDocument, part: string, move: Move, mappings: MappingMover): string {
  const { kind, via, portability } = document.links.locate(part);
  if (kind === 'malformed' || via === 'namespace' || (via.toString() === part && mappings.isMappedToMoved(via)))
    return part;
  requireSameProject(document, part, via, move);
  requireStillFound(document, part, move);
  const moved = (!portability && toUnseenPlace(document, part, via, move)) || respellDocumentPart(document, part, move);
  return requirePortable(document, part, moved);
}

/** Gives back `moved`, the new spelling of a part, unless it ties a portable reference to this machine. */
export function requirePortable(document: LoadedDocument, part: string, moved: string): string {
  if (document.links.locate(part).portability !== 'absolute' && moved !== part && namesFile(moved))
    throw new PlanRefusal(`${quote(part)} in ${document.displayName} could only become a path of this machine.`);
  return moved;
}

/** A relative href may lead to a project that we cannot see, or to a built-in package. Eclipse must still get there. */
function toUnseenPlace(document: LoadedDocument, part: string, via: URI, move: Move): string | undefined {
  const { kind, uri } = document.links.locate(part);
  const { uriConverter } = document.resourceSet;
  const isUnseen = kind === 'unmapped' || !uriConverter.normalize(via, document.uri).equals(uri);
  if (!isUnseen || via.toString() === part) return undefined;

  if (move(document.uri).equals(document.uri) || (via.isPlatform && movesWithProject(document, move))) return part;
  return relativeTo(via.isPlatform ? uriConverter.platform.logicalURI(move(document.uri)) : move(document.uri), via);
}

/** The absolute URI where no relative path leads from the base. */
export function relativeTo(base: URI | undefined, uri: URI): string {
  const relative = base && uri.deresolve(base, { preserveRootParents: true, anyRelPath: true, shorterRelPath: false });
  return String(relative && !relative.hasAbsolutePath ? relative : uri);
}

function movesWithProject({ resourceSet, uri }: LoadedDocument, move: Move): boolean {
  const root = resourceSet.uriConverter.platform.rootOf(uri);
  return root !== undefined && !move(root).equals(root);
}

/** Of two projects with one name the nearer counts, and a project that moves may come nearer to the other. */
function requireSameProject(document: LoadedDocument, part: string, via: URI, move: Move): void {
  const { platform } = document.resourceSet.uriConverter;
  if (!movesWithProject(document, move)) return;
  const [now, then] = [document.uri, move(document.uri)].map((near) => platform.locate(via, near));
  if (!now || now.equals(then ?? now) || !move(now).equals(now)) return;
  throw new PlanRefusal(
    `${quote(part)} in ${document.displayName} would lead into another project of the same name. Rename one of the two first.`,
  );
}

/** Some references name no file, so nothing could tell them where their target went. */
function requireStillFound({ links, displayName, resourceSet }: LoadedDocument, part: string, move: Move): void {
  if (!links.search?.wouldLose(part, move)) return;
  const target = resourceSet.displayName(links.locate(part).uri);
  throw new PlanRefusal(
    `${displayName} refers to ${target}, and its tool looks only in ${links.search.place}. Move them together.`,
  );
}
