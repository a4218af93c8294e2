// References to a file that has been moved, renamed or misspelt, and those of a file that has itself been moved.
import { quote } from '../../base/wording.js';
import type { WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import type { URI } from '../../uri/uri.js';
import { groupBy } from '../../base/groups.js';
import { hasScheme } from '../../io/disk/paths.js';
import { searchFiles, sharedTail, stepsOf, type Candidate, type FileSearch } from './file-search.js';
import { MOST_CHOICES, type Fix, type FixContext, type FixFinder } from './fix.js';
import { referencesByPart, respell, scopeOf, shareProject, spellerOf, generatedIdsOf } from './reference-helpers.js';
import { surest, vetted, type Retargeting } from './certainty.js';
import { GENERATED_ID } from '../../model/identifiers.js';
import { withoutLabel } from '../../resource/fragment/syntax.js';

/** None, a root, or a path by positions: many a model has such an object. */
const POSITIONAL_FRAGMENT = /^(\/\d*(\/@\w+(\.\d+)?)*)?$/;

/** None, or a root: every model has one. */
const ROOT_FRAGMENT = /^(\/\d*)?$/;
/** EMF Compare reads the sides of a merge from git under these schemes, and they can get saved with the result. */
const FROM_GIT = /^(index|commit|remote):\//;

/** The document parts that lead nowhere, by the place that they lead to. */
function lostPartsByPlace(document: LoadedDocument): Map<string, string[]> {
  return groupBy(referencesByPart(document).keys(), (part) => {
    const { kind, uri } = document.links.locate(part);
    // A name under an unknown scheme needs a mapping, not another spelling.
    return kind === 'missing' || (kind === 'unmapped' && (uri.isPlatform || !hasScheme(part) || FROM_GIT.test(part)))
      ? uri.toString()
      : undefined;
  });
}

/** The URIs of the documents that share IDs with this one, its own included. */
function copiesOf(document: LoadedDocument, { workspace }: FixContext): Set<string> {
  return new Set(generatedIdsOf(document).flatMap((id) => workspace.index.holdersOfId(id).map(String)));
}

/** Whether the folder of one file holds the other, at any depth. */
function isInLine(a: URI, b: URI): boolean {
  const isBelow = (file: URI, other: URI): boolean =>
    file.toString().startsWith(`${other.trimSegments(1).toString()}/`);
  return isBelow(a, b) || isBelow(b, a);
}

/** Whether two files are in one project. Outside projects, folders side by side often hold unrelated models. */
function areNeighbours(document: LoadedDocument, a: URI, b: URI): boolean {
  if (!shareProject(document, a, b)) return false;
  return document.resourceSet.uriConverter.platform.rootOf(a) !== undefined || isInLine(a, b);
}

/** One place that a document's references lead to in vain. */
class LostFile {
  readonly references: readonly WrittenReference[];
  readonly #context: FixContext;
  readonly #document: LoadedDocument;
  readonly #parts: readonly string[];
  #search: FileSearch | undefined;

  constructor(context: FixContext, document: LoadedDocument, place: string) {
    this.#context = context;
    this.#document = document;
    this.#parts = context.cached(lostPartsByPlace, document).get(place) ?? [];
    const all = this.#parts.flatMap((part) => context.cached(referencesByPart, document).get(part) ?? []);
    this.references = surest(context, document, all);
  }

  get search(): FileSearch {
    return (this.#search ??= searchFiles(this.#context, this.#document, this.#parts[0], this.references));
  }

  /** The one file that has all the objects that are asked for, if nothing speaks against it. */
  get certain(): Candidate | undefined {
    const { candidates, wanted, isExhaustive } = this.search;
    const complete = candidates.filter(({ hits }) => hits === wanted);
    return isExhaustive && complete.length === 1 && this.#isCertain(complete[0]) ? complete[0] : undefined;
  }

  spell(target: URI, part = this.#parts[0]): string {
    const speller = this.#context.cached(spellerOf, this.#document);
    return respell(speller, target, part) || speller.parts.spell(target);
  }

  pointAt(editor: DocumentEditor, target: URI): void {
    const spellings = new Map(this.#parts.map((part) => [part, this.spell(target, part)]));
    for (const reference of this.references)
      editor.setDocumentPart(reference, spellings.get(this.#document.documentPartOf(reference)) ?? '');
  }

  /** Where each reference would lead in that file. */
  targetsIn(uri: URI): Retargeting[] {
    return this.references.map((reference) => {
      const fragment = this.#document.fragmentOf(reference);
      return [reference, fragment ? this.#context.workspace.document(uri).navigator.resolve(fragment) : uri];
    });
  }

  #isCertain({ uri, clue }: Candidate): boolean {
    const { workspace } = this.#context;
    const document = this.#document;
    const [part] = this.#parts;
    const place = document.links.locate(part);
    if (clue === 'similar' || uri.equals(document.uri)) return false;
    // The path of a file that has moved still names the right project. One that names an absent project is not wrong.
    const steps = stepsOf(part);
    const logical = workspace.uriConverter.platform.logicalURI(uri)?.toString() ?? '';
    const isWholePath = !hasScheme(part) && sharedTail(steps, stepsOf(logical)) === steps.length;
    const fragments = this.references.map((each) => document.fragmentOf(each) ?? '');
    const isProvedById = fragments.some((each) => GENERATED_ID.test(withoutLabel(each)));
    if (place.kind === 'unmapped' && !isWholePath && !(FROM_GIT.test(part) && isProvedById)) return false;
    // A short ID proves little, and so does a common file name in a stranger's project.
    const isNear = [document.uri, place.uri].some((other) => areNeighbours(document, uri, other));
    const isPositional = fragments.every((each) => POSITIONAL_FRAGMENT.test(each));
    // The `cart.xmi` that is gone need not be the `card.xmi` beside it, though both have a first item.
    if (clue === 'id' || (isPositional && (!isNear || clue === 'slip'))) return false;
    // Nor need `v2/cart.xmi` be `v1/cart.xmi`: only a file that has moved up or down is likely the same.
    if (isPositional && !isWholePath && !isInLine(uri, place.uri)) return false;
    const namesItsFolder = isWholePath && steps.length > 1;
    if (!namesItsFolder && fragments.every((each) => ROOT_FRAGMENT.test(each))) return false;
    if (!workspace.isModel(uri)) return true;
    // In a repository with copies of a model, the file may belong to one of them.
    const copies = this.#context.cached(copiesOf, document);
    const isCopy = (other: URI): boolean =>
      !other.equals(document.uri) && (other.lastSegment === document.uri.lastSegment || copies.has(other.toString()));
    return !copies.has(uri.toString()) && !workspace.index.dependentsOf(uri).some(isCopy);
  }
}

/** For a document that has moved: each of its lost files that has one best candidate. */
function repairOfAll(document: LoadedDocument, context: FixContext): Fix[] {
  const places = [...context.cached(lostPartsByPlace, document).keys()];
  const repairs = (places.length > 1 ? places : []).flatMap((place) => {
    const lost = new LostFile(context, document, place);
    const [best, next] = lost.search.candidates.filter(({ hits }) => hits === lost.search.wanted);
    const isClear = best?.clue === 'name' && (!next || next.tail < best.tail);
    const target = lost.certain ?? (isClear ? best : undefined);
    return target ? { lost, target } : [];
  });
  if (repairs.length < 2) return [];
  const title = `Point ${repairs.length} lost paths of this document to where their files are`;
  return [{ title, edit: (editor) => repairs.forEach(({ lost, target }) => lost.pointAt(editor, target.uri)) }];
}

export const lostFileFixes: FixFinder = (context, document, { span }) => {
  const { workspace } = context;
  const reference = document.referenceAt(span.start);
  const part = reference ? document.documentPartOf(reference) : '';
  if (part === '') return [];
  const { kind, uri: place } = document.links.locate(part);
  const lost = new LostFile(context, document, place.toString());
  if (lost.references.length === 0) return [];
  const { certain } = lost;
  const here = (candidate: Candidate): Fix => {
    const fix: Fix = {
      title: `Change ${quote(part)} to ${quote(lost.spell(candidate.uri))}${scopeOf(lost.references.length)}`,
      isSafe: candidate === certain,
      edit: (editor) => lost.pointAt(editor, candidate.uri),
    };
    return fix.isSafe ? vetted(context, document, fix, lost.targetsIn(candidate.uri)) : fix;
  };
  if (context.wantsOnlySafe) return certain ? [here(certain)] : [];

  // Each must be loaded, and half a workspace may refer to an absent plug-in.
  const asksOthers = kind === 'missing' && lost.search.candidates.length > 0;
  const referrers = asksOthers ? workspace.index.dependentsOf(place).map((uri) => workspace.document(uri)) : [];
  const affected = [...new Set([document, ...referrers])]
    .map((each) => ({ each, lost: new LostFile(context, each, place.toString()) }))
    .filter(({ lost }) => lost.references.length > 0);
  const everywhere = ({ uri }: Candidate): Fix => ({
    title: `Point to ${workspace.displayName(uri)} in all ${affected.length} documents`,
    edit: (_editor, plan) => affected.forEach(({ each, lost }) => lost.pointAt(plan.editorOf(each), uri)),
  });
  const choices = lost.search.candidates.slice(0, MOST_CHOICES);
  return [
    ...choices.flatMap((candidate) =>
      affected.length > 1 ? [here(candidate), everywhere(candidate)] : here(candidate),
    ),
    ...context.cached(repairOfAll, document),
  ];
};
