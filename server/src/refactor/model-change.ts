import type { Command } from '../edit/command.js';
import type { EObject } from '../model/e-object.js';
import { GEN_MODEL_NS } from '../model/metamodel.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { ResourceSet } from '../resource/resource-set.js';
import type { Resource } from '../resource/resource.js';
import { formatOf, pendingChanges, pendingText } from '../resource/write/pending-changes.js';
import type { URI } from '../uri/uri.js';
import type { EditPlan } from './edit-plan.js';
import { distinctURIs, namesOf, type Reach } from './reach.js';
import { editOf, PlanStep, Refactoring } from './refactoring.js';
import { Rehearsal } from './rehearsal.js';
import { IN_PLACE, relocationOf, verifyReferences } from './verify.js';

export interface ModelChange {
  readonly label: string;
  /** They work on the copy. */
  readonly commands: readonly Command[];
  /** Whether every element stays where it is. */
  readonly isInPlace?: boolean;
  /** Further documents that must load as before. */
  readonly witnesses?: readonly URI[];
  readonly check?: (rehearsal: Rehearsal) => void;
}

/** A private copy of the documents that change and of those that lead into them. The workspace's own stay as they are. */
export class WorkingCopy {
  readonly set: ResourceSet;
  readonly documents: readonly LoadedDocument[];
  readonly #reach: Reach;
  readonly #created: Resource[] = [];
  readonly #deleted: URI[] = [];

  /** `mention` narrows down which malformed documents stand in the way. */
  constructor(reach: Reach, homes: readonly LoadedDocument[], mention?: string) {
    const names = homes.flatMap(namesOf);
    for (const home of homes) reach.requireEditable(home);
    reach.requireNoDamagedReferrer(names, mention);
    this.#reach = reach;
    this.set = reach.workspace.createResourceSet();
    const uris = homes.map(({ uri }) => uri);
    const near = this.#load([...uris, ...reach.referrersOf(uris), ...reach.outsidersMentioning(names)]);
    // A generator model's elements go by the names of what they wrap, so their referrers may change too.
    const generators = near.filter(({ binding }) => binding.types.packages.has(GEN_MODEL_NS));
    this.documents = [...new Set([...near, ...this.#load(reach.referrersOf(generators.map(({ uri }) => uri)))])];
  }

  /** The copy of a loaded object. */
  of(object: EObject): EObject {
    const home = homeOf(object);
    this.#reach.requireCurrent(home);
    return this.#load([home.uri])[0].objectAt(object.element);
  }

  create(uri: URI): Resource {
    const resource = this.set.createResource(uri);
    this.#created.push(resource);
    return resource;
  }

  delete(uri: URI): void {
    this.#deleted.push(uri);
  }

  /** The commands, then the step that writes their effect down. The plan is read back before it is given out. */
  refactoring({ label, commands, isInPlace, witnesses = [], check }: ModelChange): Refactoring {
    const { workspace } = this.#reach;
    const verify = (plan: EditPlan): void => {
      const rehearsal = new Rehearsal(workspace, plan);
      check?.(rehearsal);
      const edited = plan.edits.map(({ document }) => document.uri);
      const changed = [...edited, ...this.#deleted].flatMap((uri) => this.set.resourceAt(uri) ?? []);
      verifyReferences(workspace, {
        rehearsal,
        documents: distinctURIs([...this.documents.map(({ uri }) => uri), ...edited, ...witnesses]).filter((uri) =>
          workspace.isModel(uri),
        ),
        created: this.#created.map(({ normalizedURI }) => normalizedURI),
        deleted: this.#deleted,
        relocate: isInPlace ? IN_PLACE : relocationOf([...changed, ...this.#created], rehearsal),
      });
    };
    return new Refactoring(this.#reach, {
      label,
      commands: [...commands, new PlanStep('Write', () => this.#write())],
      verify,
    });
  }

  #write(): EditPlan {
    const kept = this.documents.filter(({ uri }) => !this.#deleted.some((gone) => gone.equals(uri)));
    return {
      edits: kept.map((document) => editOf(document, pendingChanges(document.resource))),
      creations: this.#created.map((resource) => {
        // An editor stores a new file as UTF-8, whatever it declares.
        const format = { encoding: /ascii$/i.test(formatOf(resource).encoding) ? 'ASCII' : 'UTF-8' };
        return { uri: resource.normalizedURI, text: pendingText(resource, format), format };
      }),
      deletions: this.#deleted,
    };
  }

  #load(uris: readonly URI[]): LoadedDocument[] {
    return distinctURIs(uris).flatMap((uri) => this.set.documentAt(uri) ?? []);
  }
}

/** The document of an object that was loaded from one. */
export function homeOf({ document }: EObject): LoadedDocument {
  if (!document) throw new TypeError('Only an object that stands in a document can be refactored.');
  return document;
}
