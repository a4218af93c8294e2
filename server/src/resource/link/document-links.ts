import type { EObject } from '../../model/e-object.js';
import { URI } from '../../uri/uri.js';
import { NONE } from '../../xml/xml-tree.js';
import { isBareFragment, type WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { Resource } from '../resource.js';
import type { DocumentLocation, DocumentLocator } from './document-locator.js';
import { inheritedFeatureAt } from './inherited-feature.js';
import { elementByPlainId } from './plain-target.js';
import { pathFromRoot } from './subpackage-root.js';
import { TargetSearch } from './target-search.js';

/** Follows the references of one document. */
export class DocumentLinks {
  /** By document part, where those lead that were followed so far. */
  readonly locations: Map<string, DocumentLocation>;
  /** Only where the dialect has references that name no file. */
  readonly search: TargetSearch | undefined;
  readonly #document: LoadedDocument;
  readonly #locator: DocumentLocator;
  #documentParts: readonly string[] | undefined;

  constructor(document: LoadedDocument, locator: DocumentLocator) {
    this.locations = locator.locations;
    this.#document = document;
    this.#locator = locator;
    const rule = document.dialect?.search;
    this.search = rule && new TargetSearch(document, rule);
  }

  /** The document parts that its references use, each once. */
  get documentParts(): readonly string[] {
    const document = this.#document;
    // What a search finds changes with the other documents.
    if (this.search) this.#documentParts = undefined;
    return (this.#documentParts ??= [
      ...new Set(document.references.map((reference) => document.documentPartOf(reference))),
    ].filter(Boolean));
  }

  locate(documentPart: string): DocumentLocation {
    return this.#locator.locate(documentPart, this.#document.binding.types.packages);
  }

  /** The document that a reference leads into, loaded on demand. */
  targetDocumentOf(reference: WrittenReference): LoadedDocument | undefined {
    const document = this.#document;
    const documentPart = document.documentPartOf(reference);
    if (documentPart === '') return document;
    const pinned = document.edits.pinned?.get(documentPart);
    if (pinned) return pinned;
    const { kind, uri } = this.locate(documentPart);
    return kind === 'found' ? document.resourceSet.documentAt(uri) : undefined;
  }

  /** The resource that a reference leads into, if its objects come from code and not from a text. */
  textlessTargetOf(reference: WrittenReference): Resource | undefined {
    const { kind, uri } = this.locate(this.#document.documentPartOf(reference));
    const resource = kind === 'found' ? this.#document.resourceSet.resourceAt(uri) : undefined;
    return resource?.document || resource?.isLoading ? undefined : resource;
  }

  resolve(reference: WrittenReference): EObject | undefined {
    const hasFragment = reference.hash !== NONE || isBareFragment(reference);
    return hasFragment ? this.resolveIn(this.targetDocumentOf(reference), reference) : undefined;
  }

  /**
   * Like `resolve`, for a caller who has asked for the target document. The target's text answers first, so that a
   * change cannot retarget a written path. A resource that knows more than a text then answers through `getEObject`.
   */
  resolveIn(home: LoadedDocument | undefined, reference: WrittenReference): EObject | undefined {
    const { tree } = this.#document;
    const { hash, end } = reference;
    const start = hash !== NONE ? hash + 1 : isBareFragment(reference) ? reference.start : end;
    if (start === end) return undefined;
    if (!home) return this.textlessTargetOf(reference)?.getEObject(tree.decode(start, end));
    const element = elementByPlainId(home, tree.narrowSource, start, end);
    if (element !== NONE) return home.objectAt(element);
    const fragment = tree.decodeRecurring(start, end);
    const target = home.navigator.resolve(fragment);
    if (target) return target;
    if (home.resource.overrides('getEObject')) return home.resource.getEObject(fragment);
    const documentPart = this.#document.documentPartOf(reference);
    if (this.locations.get(documentPart)?.via !== 'namespace') return undefined;
    const path = pathFromRoot(home, documentPart, fragment) ?? fragment;
    return home.navigator.resolve(path) ?? inheritedFeatureAt(home, path) ?? inheritedFeatureAt(home, fragment);
  }

  /** The absolute URI that a reference stands for, before any mapping. Undefined if it is malformed. */
  uriOf(reference: WrittenReference): URI | undefined {
    const document = this.#document;
    const documentPart = document.documentPartOf(reference);
    const location = documentPart === '' ? undefined : this.locate(documentPart);
    if (location?.kind === 'malformed') return undefined;
    const via = location?.via ?? document.resource.uri;
    const base = via === 'namespace' ? URI.createURI(documentPart) : via;
    const fragment = document.fragmentOf(reference);
    return fragment === undefined ? base : base.appendFragment(fragment);
  }
}
