import type { EObject } from '../../model/e-object.js';
import { EClass, type EStructuralFeature } from '../../model/metamodel.js';
import type { URI } from '../../uri/uri.js';
import { NONE } from '../../xml/xml-tree.js';
import { isInstantiable } from '../load/type-finder.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { ResourceSet } from '../resource-set.js';
import { DocumentPartSpeller } from './document-part.js';
import type { Namespaces } from './namespaces.js';

/** Ecore's and the generator's own resources wrap lines, and write every reference in an attribute. */
export function isEcoreStyle({ fileExtension }: URI): boolean {
  return fileExtension === 'ecore' || fileExtension === 'genmodel';
}

/** A document that is written anew, or to another place than it was read from. */
export interface Destination {
  readonly resourceSet: ResourceSet;
  readonly uri: URI;
}

/** Spells references from one document in the form that the document uses. */
export class ReferenceSpeller {
  readonly parts: DocumentPartSpeller;
  readonly #uri: URI;
  readonly #example: LoadedDocument | undefined;
  readonly #partsByTarget = new Map<string, string>();
  #hashes: boolean | undefined;
  #lists: boolean | undefined;

  constructor(document: LoadedDocument);
  constructor(example: LoadedDocument | undefined, destination: Destination);
  constructor(example: LoadedDocument | undefined, destination: Destination | undefined = example) {
    if (!destination) throw new TypeError('A speller needs a document or a destination.');
    this.#example = example;
    this.#uri = destination.uri;
    this.parts = new DocumentPartSpeller(destination.resourceSet, destination.uri);
  }

  /** Whether references to other documents stand in attributes here, rather than in `href` elements. */
  get listsOtherDocuments(): boolean {
    return (this.#lists ??=
      isEcoreStyle(this.#uri) ||
      !!this.#example?.references.some(({ form, hash }) => form === 'word' && hash !== NONE));
  }

  /** For a normalized URI: empty for the document itself, else as its other hrefs name that target, else by `usual`. */
  documentPart(target: URI, usual?: () => string | undefined): string {
    if (target.equals(this.#uri)) return '';
    let part = this.#partsByTarget.get(target.toString());
    if (part === undefined) {
      const example = this.#example;
      const like = example?.links.documentParts.find((each) => {
        const location = example?.links.locate(each);
        return location?.kind === 'found' && !location.portability && location.uri.equals(target);
      });
      this.#partsByTarget.set(target.toString(), (part = this.parts.spell(target, like ?? usual?.())));
    }
    return part;
  }

  /** One item of a list in an attribute. With `namespaces`, it has the type qualifier that EMF needs. */
  word(target: EObject, feature?: EStructuralFeature, namespaces?: Namespaces): string {
    const { part, fragment } = this.#addressOf(target);
    const isTyped = part !== '' && feature && namespaces && needsProxyType(feature, target.eClass);
    return (isTyped ? `${namespaces.typeName(target.eClass)} ` : '') + this.joinWord(part, fragment);
  }

  /** A word with a colon and no `#` would be taken for a type. */
  joinWord(part: string, fragment: string): string {
    return part !== '' || this.#usesHashes || /[:#]/.test(fragment) ? `${part}#${fragment}` : fragment;
  }

  #addressOf(target: EObject): { part: string; fragment: string } {
    const resource = target.eResource;
    if (!resource) throw new RangeError(`The ${target.eClass.name} is in no resource, so nothing can refer to it.`);
    return { part: this.documentPart(resource.normalizedURI), fragment: resource.getURIFragment(target) };
  }

  /** Whether references within the document start with `#`. */
  get #usesHashes(): boolean {
    if (this.#hashes !== undefined) return this.#hashes;
    const local = this.#example?.references.find(({ form, hash, start }) => form === 'word' && hash <= start);
    return (this.#hashes = local ? local.hash !== NONE : this.listsOtherDocuments);
  }
}

/** Whether EMF must be told the class of a target in another document, as it cannot make a proxy of the feature's. */
export function needsProxyType(feature: EStructuralFeature, eClass: EClass): boolean {
  const declared = feature.eType;
  if (eClass.ePackage.nsURI === '' || declared?.key === eClass.key) return false;
  return !(declared instanceof EClass) || !isInstantiable(declared) || feature.typeParameter !== undefined;
}
