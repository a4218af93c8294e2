import { record } from '../model/change/undo-log.js';
import type { EObject } from '../model/e-object.js';
import { dialectOfNamespace } from '../dialects/dialects.js';
import { genModel } from '../dialects/gen-model.js';
import { documentOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { ResourceSet } from '../resource/resource-set.js';
import type { Resource } from '../resource/resource.js';
import { formatOf, pendingChanges, pendingText } from '../resource/write/pending-changes.js';
import { WriteError } from '../resource/write/write-error.js';
import type { URI } from '../uri/uri.js';
import { requireCurrent, requireEditable, type RefactoringContext } from './context.js';
import { requireClearMetamodel } from './doubled-namespaces.js';
import { editOf, PlanRefusal, type DocumentEdit, type EditPlan, type Note } from './edit-plan.js';
import { followInExtensions } from './extensions.js';
import { MentionFinder } from './mention-finder.js';
import type { Remark } from './mentions.js';
import type { Migration } from './migration.js';
import { PlannedEdits, type PlannedMigration } from './planned-edits.js';
import {
  distinctURIs,
  namesOf,
  referrersByExtension,
  referrersOf,
  requireNoMalformedReferrer,
  unindexedReferrers,
} from './referrers.js';
import { Rehearsal } from './rehearsal.js';
import { IN_PLACE, relocationOf } from './relocation.js';
import { verify } from './verify.js';

export interface ModelChange {
  readonly label: string;
  /** Changes objects of the copy. */
  readonly mutate: () => void;
  /** Edits of the copy's texts that no change of an object brings about. */
  readonly edits?: readonly DocumentEdit[];
  readonly migrations?: readonly Migration[];
  /** Whether every element stays where it is. */
  readonly isInPlace?: boolean;
  /** Whether every object keeps its ID, so that references by ID need not be followed to be verified. */
  readonly keepsIds?: boolean;
  /** The documents that use a changed part of a metamodel. They must mean the same afterwards. */
  readonly instances?: readonly URI[];
  /** Whether a document would be affected if it were an instance of the changed metamodel. */
  readonly wouldAffect?: (uri: URI) => boolean;
  /** Throws a `PlanRefusal` if the result is wrong in a way that only this refactoring knows of. */
  readonly check?: (rehearsal: Rehearsal) => Promise<void>;
  readonly consequences?: readonly Note[];
  /** What to look for, and what is already known, for the plan's `mentions`. */
  readonly finder?: MentionFinder;
  readonly remarks?: readonly Remark[];
}

/** A private copy of the documents that change and of their referrers. The workspace's own stay as they are. */
export class WorkingCopy {
  readonly context: RefactoringContext;
  readonly set: ResourceSet;
  readonly #documents = new Set<LoadedDocument>();
  /** By URI, those whose objects change. */
  readonly #changing = new Map<string, LoadedDocument>();
  readonly #created: Resource[] = [];
  readonly #deleted: URI[] = [];

  private constructor(context: RefactoringContext) {
    this.context = context;
    this.set = context.workspace.createInformedSet();
  }

  /** With `oldName`, only a malformed document that mentions it stands in the way. */
  static async open(
    context: RefactoringContext,
    changing: readonly LoadedDocument[],
    oldName?: string,
  ): Promise<WorkingCopy> {
    const copy = new WorkingCopy(context);
    await copy.addChanging(changing, oldName);
    return copy;
  }

  get documents(): LoadedDocument[] {
    return [...this.#documents];
  }

  /** Takes in further documents whose objects will change, with their referrers. */
  async addChanging(documents: readonly LoadedDocument[], oldName?: string): Promise<void> {
    const { context } = this;
    const added = documents.filter(({ uri }) => !this.#changing.has(uri.toString()));
    if (added.length === 0) return;
    const names = added.flatMap(namesOf);
    for (const document of added) {
      requireEditable(context.workspace, document);
      this.#changing.set(document.uri.toString(), document);
    }
    requireNoMalformedReferrer(context, names, oldName);
    const uris = added.map(({ uri }) => uri);
    await this.#load([
      ...uris,
      ...referrersOf(context, uris),
      ...referrersByExtension(context, names),
      ...unindexedReferrers(context, names),
    ]);
    // A generator model's elements go by the names of what they wrap, so their referrers may change too.
    await this.#load(
      referrersOf(
        context,
        this.documents.filter(isGeneratorModel).map(({ uri }) => uri),
      ),
    );
  }

  /** The copy of a loaded object. */
  of(object: EObject): EObject {
    const document = requireDocumentOf(object);
    requireCurrent(this.context.workspace, document);
    const copy = this.set.documentAt(document.uri);
    if (!copy) throw new Error(`${document.displayName} is not in the working copy.`);
    return copy.objectAt(object.element);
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
    const { context } = this;
    const { workspace } = context;
    const { label, isInPlace, keepsIds = false, instances = [], migrations = [], wouldAffect = () => false } = change;
    const finder = change.finder ?? new MentionFinder(context);
    const remarks = [...(change.remarks ?? [])];
    const { written, creations } = await this.#write(change, remarks);
    const planned: PlannedMigration[] = [];
    for (const migration of migrations) planned.push({ migration, ...(await migration.candidates(context)) });
    const others = migrations.flatMap((migration) => migration.otherEdits?.(context) ?? []);
    const edits = new PlannedEdits(workspace, [...written, ...others], planned);

    const deleted = this.#deleted;
    const changed = distinctURIs(written.map(({ document }) => document.uri));
    const rehearsal = new Rehearsal(workspace, edits, { creations, deletions: deleted }, changed);
    const metamodels = [...this.#changing.values()].filter(({ isMetamodel }) => isMetamodel);
    for (const { uri: metamodel } of metamodels) {
      const isEdited = (uri: URI): boolean => edits.of(uri) !== undefined;
      await requireClearMetamodel(context, { metamodel, isEdited, wouldBeAffected: wouldAffect });
    }
    await change.check?.(rehearsal);
    const restructured = isInPlace ? [] : [...changed, ...deleted];
    const resources = [...restructured.flatMap((uri) => this.set.resourceAt(uri) ?? []), ...this.#created];
    const documents = distinctURIs([...this.documents.map(({ uri }) => uri), ...edits.uris, ...instances]);
    await verify(context, {
      rehearsal,
      documents: documents.filter((uri) => workspace.isModel(uri)),
      bystanders: planned.flatMap(({ bystanders = [] }) => bystanders),
      created: this.#created.map(({ normalizedURI }) => normalizedURI),
      deleted,
      restructured,
      relocate: isInPlace ? IN_PLACE : relocationOf(resources, rehearsal),
      changesMetamodel: metamodels.length > 0,
      keepsIds,
      onVisit: (document) => finder.look(document),
    });
    const plan = { label, edits: edits.all, creations, deletions: deleted, consequences: change.consequences };
    return { ...plan, mentions: await finder.notesAfter(plan, remarks) };
  }

  async #write(
    { mutate, edits = [] }: ModelChange,
    remarks: Remark[],
  ): Promise<{ written: DocumentEdit[]; creations: EditPlan['creations'] }> {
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
      const written = [...edits];
      for (const document of kept) {
        await this.context.pace();
        written.push(editOf(document, pendingChanges(document.resource)), followInExtensions(document, remarks));
      }
      const creations = this.#created.map((resource) => {
        // An editor stores a new file as UTF-8, whatever it declares.
        const format = { encoding: /ascii$/i.test(formatOf(resource).encoding) ? 'ASCII' : 'UTF-8' };
        return { uri: resource.normalizedURI, text: pendingText(resource, format), format };
      });
      return { written: written.filter(({ changes }) => changes.length > 0), creations };
    } catch (error) {
      throw error instanceof WriteError ? new PlanRefusal(error.message, { cause: error }) : error;
    }
  }

  async #load(uris: readonly URI[]): Promise<void> {
    for (const uri of uris) {
      await this.context.pace();
      const document = this.set.documentAt(uri);
      if (document) this.#documents.add(document);
    }
  }
}

function isGeneratorModel({ binding }: LoadedDocument): boolean {
  return [...binding.types.packages.keys()].some((nsURI) => dialectOfNamespace(nsURI) === genModel);
}

/** The document of an object that was loaded from one. */
export function requireDocumentOf(object: EObject): LoadedDocument {
  const document = documentOf(object);
  if (!document) throw new TypeError('Only an object that stands in a document can be refactored.');
  return document;
}

export function noteAt(object: EObject, message: string): Note {
  const { uri, tree } = requireDocumentOf(object);
  return { uri, line: tree.lines.positionAt(tree.start[object.element]).line, message };
}
