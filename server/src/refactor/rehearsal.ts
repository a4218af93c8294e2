import type { NamespaceCatalog } from '../resource/link/package-finder.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { ResourceSet } from '../resource/resource-set.js';
import { applyChanges } from '../resource/write/text-change.js';
import { URI } from '../uri/uri.js';
import { declaredNamespaces, isEcoreFile } from '../workspace/layout/declared-namespaces.js';
import type { Workspace } from '../workspace/workspace.js';
import type { EditPlan } from './edit-plan.js';

/** The workspace as it would be after a plan that moves no files. Nothing is written. */
export class Rehearsal extends ResourceSet {
  /** By normalized URI. A text is made when it is needed, as all of them together may be large. */
  readonly #texts = new Map<string, () => string>();

  constructor(workspace: Workspace, { edits, creations = [], deletions = [] }: EditPlan) {
    super({ uriConverter: workspace.uriConverter });
    for (const { document, changes } of edits)
      this.#texts.set(document.uri.toString(), () => applyChanges(document.tree.text, changes));
    for (const { uri, text } of creations) this.#texts.set(uri.toString(), () => text);
    for (const uri of deletions) this.#texts.set(uri.toString(), () => '');
    this.displayName = (uri) => workspace.displayName(uri);
    this.packages.catalog = this.#revised(workspace.layout.packages);
  }

  document(uri: URI): LoadedDocument {
    const document = this.documentAt(uri);
    if (!document) throw new Error(`${this.displayName(uri)} was asked for while it was loading.`);
    return document;
  }

  override documentAt(uri: URI): LoadedDocument | undefined {
    const text = this.#texts.get(uri.toString());
    const resource = text && (this.resourceAt(uri) ?? this.createResource(uri));
    if (text && resource && !resource.isLoaded) resource.load({ content: text() });
    return super.documentAt(uri);
  }

  override supplies(uri: URI): boolean {
    return this.#texts.has(uri.toString()) || super.supplies(uri);
  }

  override isModelDocument(uri: URI): boolean {
    return this.#texts.has(uri.toString()) || super.isModelDocument(uri);
  }

  /** A namespace follows its declaration where the plan renames it or moves it to another document. */
  #revised(catalog: NamespaceCatalog): NamespaceCatalog {
    const metamodels = [...this.#texts].filter(([key]) => isEcoreFile(key));
    const declared = new Map(metamodels.map(([key, text]) => [key, declaredNamespaces(text())]));
    return {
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
