import type { NamespaceCatalog } from '../resource/link/package-finder.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { ResourceSet } from '../resource/resource-set.js';
import { URI } from '../uri/uri.js';
import { declaredNamespaces, isEcoreFile } from '../workspace/layout/declared-namespaces.js';
import { visiting, type VisitOptions } from '../workspace/resource-cache.js';
import type { Workspace } from '../workspace/workspace.js';
import { NarrowText } from '../xml/narrow-text.js';
import { textAfter, type EditPlan } from './edit-plan.js';
import type { PlannedEdits } from './planned-edits.js';

/** The workspace as it would be after a plan that moves no files. Nothing is written. */
export class Rehearsal extends ResourceSet {
  readonly #workspace: Workspace;
  readonly #edits: PlannedEdits;
  /** The texts of the created and the deleted documents, by normalized URI. */
  readonly #given: ReadonlyMap<string, string>;
  readonly #planned: ReadonlySet<string>;

  /** `changed` are the documents whose objects were changed, as only these can declare other namespaces. */
  constructor(
    workspace: Workspace,
    edits: PlannedEdits,
    { creations = [], deletions = [] }: Pick<EditPlan, 'creations' | 'deletions'>,
    changed: readonly URI[],
  ) {
    super({ uriConverter: workspace.uriConverter });
    this.#workspace = workspace;
    this.#edits = edits;
    this.#given = new Map(
      [...creations, ...deletions.map((uri) => ({ uri, text: '' }))].map(({ uri, text }) => [uri.toString(), text]),
    );
    this.#planned = new Set([...edits.uris.map(String), ...this.#given.keys()]);
    this.provenAttributes = workspace.evidence.proven;
    this.displayName = (uri) => workspace.displayName(uri);
    this.packages.catalog = this.#revised(workspace.layout.packages, [...changed.map(String), ...this.#given.keys()]);
  }

  document(uri: URI): LoadedDocument {
    const document = this.documentAt(uri);
    if (!document) throw new Error(`${this.displayName(uri)} was asked for while it was loading.`);
    return document;
  }

  /** Reads a document as it is and as it would be. Afterwards both sets unload documents, as in any visit. */
  visitBoth<T>(uri: URI, read: (before: LoadedDocument, after: LoadedDocument) => T, options?: VisitOptions): T {
    const readBoth = (before: LoadedDocument): T => read(before, this.document(uri));
    return visiting(this, uri, () => this.#workspace.visit(uri, readBoth, options), options);
  }

  override documentAt(uri: URI): LoadedDocument | undefined {
    const narrowText =
      this.resourceAt(uri)?.isLoaded || !this.#planned.has(uri.toString()) ? undefined : this.#textOf(uri);
    if (narrowText) (this.resourceAt(uri) ?? this.createResource(uri)).load({ narrowText });
    return super.documentAt(uri);
  }

  override supplies(uri: URI): boolean {
    return this.#planned.has(uri.toString()) || super.supplies(uri);
  }

  override isModelDocument(uri: URI): boolean {
    return this.#planned.has(uri.toString()) || super.isModelDocument(uri);
  }

  /** A text is made when it is needed, as all of them together may be large. Undefined for one that stays. */
  #textOf(uri: URI): NarrowText | undefined {
    const given = this.#given.get(uri.toString());
    if (given !== undefined) return NarrowText.of(given);
    const edit = this.#edits.of(uri);
    return edit && textAfter(edit);
  }

  /** A namespace follows its declaration where the plan renames it or moves it to another document. */
  #revised(catalog: NamespaceCatalog, changed: readonly string[]): NamespaceCatalog {
    const metamodels = changed.filter((key) => isEcoreFile(key));
    const declared = new Map(
      metamodels.map((key) => [key, declaredNamespaces(this.#textOf(URI.createURI(key))?.toString() ?? '')]),
    );
    return {
      hasParserFor: (extension) => catalog.hasParserFor(extension),
      isRegistered: (nsURI) => catalog.isRegistered(nsURI),
      rivals: (nsURI, near) => catalog.rivals(nsURI, near),
      namespaces: () => catalog.namespaces(),
      find(nsURI, near) {
        const found = catalog.find(nsURI, near);
        const stays =
          found && (found.legacy || declared.get(found.uri.trimFragment().toString())?.includes(nsURI) !== false);
        if (stays) return found;
        const [key] = [...declared].find(([, namespaces]) => namespaces.includes(nsURI)) ?? [];
        return key === undefined ? undefined : { uri: URI.createURI(key), legacy: false };
      },
    };
  }
}
