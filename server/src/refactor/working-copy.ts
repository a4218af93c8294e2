import { record } from '../model/change/undo-log.js';
import type { EObject } from '../model/e-object.js';
import { GEN_MODEL_NS } from '../model/metamodel.js';
import { documentOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { ResourceSet } from '../resource/resource-set.js';
import type { Resource } from '../resource/resource.js';
import { formatOf, pendingChanges, pendingText } from '../resource/write/pending-changes.js';
import { WriteError } from '../resource/write/write-error.js';
import type { URI } from '../uri/uri.js';
import { joinEdits, requireCurrent, requireEditable, type RefactoringContext } from './context.js';
import { editOf, PlanRefusal, type DocumentEdit, type EditPlan } from './edit-plan.js';
import { distinctURIs, namesOf, referrersOf, requireNoMalformedReferrer, unindexedReferrers } from './referrers.js';
import { Rehearsal } from './rehearsal.js';
import { IN_PLACE, relocationOf } from './relocation.js';
import { verifyReferences } from './verify.js';

export interface ModelChange {
  readonly label: string;
  /** Changes objects of the copy. */
  readonly mutate: () => void;
  /** Edits of text that no change of an object brings about. */
  readonly edits?: readonly DocumentEdit[];
  /** Whether every element stays where it is. */
  readonly isInPlace?: boolean;
  /** The documents that use a changed part of a metamodel. They must load as before. */
  readonly instances?: readonly URI[];
  /** Throws a `PlanRefusal` if the result is wrong in a way that only this refactoring knows of. */
  readonly check?: (rehearsal: Rehearsal) => void;
}

/** A private copy of the documents that change and of their referrers. The workspace's own stay as they are. */
export class WorkingCopy {
  readonly set: ResourceSet;
  readonly documents: readonly LoadedDocument[];
  readonly #context: RefactoringContext;
  readonly #created: Resource[] = [];
  readonly #deleted: URI[] = [];

  /** With `oldName`, only a malformed document that mentions it stands in the way. */
  constructor(context: RefactoringContext, changing: readonly LoadedDocument[], oldName?: string) {
    const names = changing.flatMap(namesOf);
    for (const document of changing) requireEditable(context.workspace, document);
    requireNoMalformedReferrer(context, names, oldName);
    this.#context = context;
    this.set = context.workspace.createResourceSet();
    const uris = changing.map(({ uri }) => uri);
    const near = this.#load([...uris, ...referrersOf(context, uris), ...unindexedReferrers(context, names)]);
    // A generator model's elements go by the names of what they wrap, so their referrers may change too.
    const generators = near.filter(({ binding }) => binding.types.packages.has(GEN_MODEL_NS)).map(({ uri }) => uri);
    this.documents = [...new Set([...near, ...this.#load(referrersOf(context, generators))])];
  }

  /** The copy of a loaded object. */
  of(object: EObject): EObject {
    const document = requireDocumentOf(object);
    requireCurrent(this.#context.workspace, document);
    return this.#load([document.uri])[0].objectAt(object.element);
  }

  create(uri: URI): Resource {
    const resource = this.set.createResource(uri);
    this.#created.push(resource);
    return resource;
  }

  delete(uri: URI): void {
    this.#deleted.push(uri);
  }

  /** Makes the change in the copy and returns its edits, once the new texts have been read back and verified. */
  async plan(change: ModelChange): Promise<EditPlan> {
    const { workspace } = this.#context;
    const { isInPlace, instances = [], check } = change;
    const plan = this.#write(change);
    const rehearsal = new Rehearsal(workspace, plan);
    check?.(rehearsal);
    const edited = plan.edits.map(({ document }) => document.uri);
    const changed = [...edited, ...this.#deleted].flatMap((uri) => this.set.resourceAt(uri) ?? []);
    const documents = distinctURIs([...this.documents.map(({ uri }) => uri), ...edited, ...instances]);
    await verifyReferences(this.#context, {
      rehearsal,
      documents: documents.filter((uri) => workspace.isModel(uri)),
      created: this.#created.map(({ normalizedURI }) => normalizedURI),
      deleted: this.#deleted,
      relocate: isInPlace ? IN_PLACE : relocationOf([...changed, ...this.#created], rehearsal),
    });
    return plan;
  }

  #write({ label, mutate, edits = [] }: ModelChange): EditPlan {
    try {
      record(mutate);
    } catch (error) {
      // The model rejects a value with one of these.
      throw error instanceof TypeError || error instanceof RangeError
        ? new PlanRefusal(error.message, { cause: error })
        : error;
    }
    try {
      const kept = this.documents.filter(({ uri }) => !this.#deleted.some((gone) => gone.equals(uri)));
      const written = kept.map((document) => editOf(document, pendingChanges(document.resource)));
      const creations = this.#created.map((resource) => {
        // An editor stores a new file as UTF-8, whatever it declares.
        const format = { encoding: /ascii$/i.test(formatOf(resource).encoding) ? 'ASCII' : 'UTF-8' };
        return { uri: resource.normalizedURI, text: pendingText(resource, format), format };
      });
      return {
        label,
        edits: joinEdits(this.#context.workspace, [...edits, ...written]),
        creations,
        deletions: this.#deleted,
      };
    } catch (error) {
      throw error instanceof WriteError ? new PlanRefusal(error.message, { cause: error }) : error;
    }
  }

  #load(uris: readonly URI[]): LoadedDocument[] {
    return distinctURIs(uris).flatMap((uri) => this.set.documentAt(uri) ?? []);
  }
}

/** The document of an object that was loaded from one. */
export function requireDocumentOf(object: EObject): LoadedDocument {
  const document = documentOf(object);
  if (!document) throw new TypeError('Only an object that stands in a document can be refactored.');
  return document;
}
