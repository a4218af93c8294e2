import { joinEdits, type TextEdit } from '../../base/piece-text.js';
import { dialectOf } from '../../dialects/dialects.js';
import type { URI } from '../../uri/uri.js';
import type { TreeChange } from '../../xml/edit/tree-change.js';
import { TreeEditor } from '../../xml/edit/tree-editor.js';
import { DEFAULT_NODES, NODES_PER_OBJECT, TooManyNodes } from '../../xml/node-budget.js';
import { ROOT } from '../../xml/xml-tree.js';
import type { DocumentText } from '../document-text.js';
import { DocumentLocator } from '../link/document-locator.js';
import { loadDocument, surroundingsOf } from '../load/load-document.js';
import type { Surroundings } from '../load/binding.js';
import { ownReaderProblem } from '../load/own-reader.js';
import { isUnrivalled } from '../load/rival-metamodels.js';
import { LoadedDocument } from '../loaded-document.js';
import type { Resource } from '../resource.js';
import type { Founders } from './founders.js';
import { PassedChecks } from './passed-checks.js';
import { rebind } from './rebind.js';

/** Only a whole load counts nodes exactly, so a document that comes this near to the limit always gets one. */
const SAFE_SHARE_OF_NODES = 1 / 3;

const MOST_LOCATIONS = 1000;

/** An open document as it was last loaded, and what has been typed since. */
class Revision {
  edit: TextEdit | undefined;
  #passed: PassedChecks | undefined;
  #founders: Founders | undefined;
  readonly #trees: TreeEditor;

  constructor(public document: LoadedDocument) {
    this.#trees = new TreeEditor(document.tree, document.resourceSet.uriConverter.limits);
  }

  get passed(): PassedChecks {
    return (this.#passed ??= new PassedChecks(this.document));
  }

  /** Undefined if not even the tree can be kept. */
  next(edit: TextEdit, stored: DocumentText): LoadedDocument | undefined {
    const change = isFarFromLimit(this.document, edit) ? this.#trees.apply(edit) : undefined;
    if (!change) return undefined;
    const [passed, founders] = [this.#passed, this.#founders];
    this.edit = this.#passed = this.#founders = undefined;
    const { resource } = this.document;
    return (this.document =
      this.#rebound(change, stored, passed, founders) ?? loadDocument(resource, stored, change.tree));
  }

  #rebound(
    change: TreeChange,
    stored: DocumentText,
    passed?: PassedChecks,
    founders?: Founders,
  ): LoadedDocument | undefined {
    const old = this.document;
    const { resource, resourceSet: set, uri } = old;
    const { tree } = change;
    const hasOneRoot = tree.subtreeEnd[ROOT] === tree.elementCount;
    const wasSecondChoice = old.binding.hasOwnReader || old.binding.problems[0]?.code === 'ambiguous-package';
    if (!hasOneRoot || wasSecondChoice || dialectOf(tree) !== old.dialect) return undefined;

    // A guess may rest on a file's absence. But typing an href leaves many that nothing names any more.
    const keepsAll = old.links.locations.size < MOST_LOCATIONS;
    const locator = new DocumentLocator(set, uri);
    for (const [part, location] of old.links.locations)
      if (keepsAll || location.kind === 'found') locator.locations.set(part, location);
    const surroundingsNear = (near: URI): Surroundings => surroundingsOf(set, uri, tree, locator, near);
    const rebinding = rebind(old.binding, change, surroundingsNear(uri), founders);
    if (!rebinding) return undefined;
    const { binding } = rebinding;
    if (!isUnrivalled(set, uri, tree, binding, surroundingsNear) || ownReaderProblem(set, uri, tree, binding))
      return undefined;
    const document = new LoadedDocument(resource, stored, tree, binding, locator);
    if (document.isMetamodel) return undefined;
    passed?.follow(rebinding);
    this.#passed = passed;
    this.#founders = rebinding.founders;
    return document;
  }
}

function isFarFromLimit({ tree, referenceList, resourceSet }: LoadedDocument, { growth }: TextEdit): boolean {
  const nodes = 2 * tree.elementCount + tree.attributeCount + NODES_PER_OBJECT * referenceList.count + growth;
  return nodes < (resourceSet.uriConverter.limits.nodes ?? DEFAULT_NODES) * SAFE_SHARE_OF_NODES;
}

/**
 * Makes the next version of an editor's document from the last one, by scanning, binding and checking only what an
 * edit touches. The last version is spoilt by that: nothing of it may be read any more but `tree.narrowText`.
 */
export class Revisions {
  readonly #byURI = new Map<string, Revision>();

  /** Undefined unless it is the present version of a document in an editor. */
  passedChecksOf(document: LoadedDocument): PassedChecks | undefined {
    return this.#of(document)?.passed;
  }

  /** Call it before the resource is unloaded. What is known of other documents goes, as they may depend on this one. */
  noteEdit(resource: Resource, edit: TextEdit): void {
    const key = resource.normalizedURI.toString();
    const known = this.#byURI.get(key);
    const revision = resource.document ? this.#of(resource.document) : known?.edit && known;
    this.forget();
    if (!revision) return;
    revision.edit = revision.edit ? joinEdits(revision.edit, edit) : edit;
    this.#byURI.set(key, revision);
  }

  forget(except?: URI): void {
    for (const key of this.#byURI.keys()) if (key !== except?.toString()) this.#byURI.delete(key);
  }

  /** The document of the resource's present text. Undefined if that takes a whole load. */
  load({ normalizedURI }: Resource, stored: DocumentText): LoadedDocument | undefined {
    const key = normalizedURI.toString();
    const revision = this.#byURI.get(key);
    // If anything throws, what is half done must not be found again.
    this.#byURI.delete(key);
    if (!revision?.edit || stored.failure || stored.text !== revision.edit.text.toString()) return undefined;
    try {
      const document = revision.next(revision.edit, stored);
      if (document && !document.readFailure) this.#byURI.set(key, revision);
      return document;
    } catch (error) {
      if (error instanceof TooManyNodes) return undefined;
      throw error;
    }
  }

  #of(document: LoadedDocument): Revision | undefined {
    const { resource, uri, resourceSet } = document;
    if (resource.document !== document || resource.hasChanges || document.readFailure) return undefined;
    const known = this.#byURI.get(uri.toString());
    if (known?.document === document) return known;
    if (!resourceSet.uriConverter.editorText(uri)) return undefined;
    const revision = new Revision(document);
    this.#byURI.set(uri.toString(), revision);
    return revision;
  }
}
