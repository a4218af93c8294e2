import { NOWHERE, topOf } from '../../model/change/object-state.js';
import type { EObject } from '../../model/e-object.js';
import { describeObject } from '../../model/label.js';
import type { EClass } from '../../model/metamodel.js';
import type { URI } from '../../uri/uri.js';
import { documentOf, referenceOf } from '../document-objects.js';
import { subpackageRoot } from '../link/subpackage-root.js';
import { isModelReference, type WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { Resource } from '../resource.js';
import { respellFragment, stillLeadsTo } from './fragment-respelling.js';
import { ReferenceSpeller } from './reference-speller.js';
import { WriteError } from './write-error.js';

/** What a reference must say now. */
export interface Link {
  /** Empty within the document. */
  readonly part: string;
  readonly fragment: string | undefined;
  readonly eClass: EClass;
}

/** A path with a step by name. In a generator model such a name comes from another document. */
const NAMED_STEP = /^\/[^/]*\/(.*\/)?[^@/][^/]*(\/|$)/;

/** Works out the references of one resource as the model is now, keeping the form of those that were written. */
export class LinkUpdater {
  readonly speller: ReferenceSpeller;
  readonly #resource: Resource;
  readonly #parts = new Map<string, string>();
  /** By target, the last path that was seen to lead there still. Many references repeat a long one. */
  readonly #reached = new Map<EObject, { readonly fragment: string; readonly before: LoadedDocument }>();

  /** `example` shows the style. */
  constructor(resource: Resource, example: LoadedDocument | undefined) {
    this.#resource = resource;
    this.speller = new ReferenceSpeller(example, { resourceSet: resource.resourceSet, uri: resource.normalizedURI });
  }

  /** Undefined if the target was removed from the model. A proxy from a text keeps its form. */
  to(value: EObject): Link | undefined {
    const [document, reference] = [documentOf(value), referenceOf(value)];
    if (document && reference) return this.#respell(value, document, reference);
    const { eClass, eProxyURI } = value;
    if (eProxyURI) {
      const uri = this.#resource.resourceSet.normalize(eProxyURI.trimFragment());
      return { part: this.speller.documentPart(uri), fragment: eProxyURI.fragment, eClass };
    }
    const home = value.eResource;
    if (home) {
      const part = this.speller.documentPart(home.normalizedURI, () => this.#nameOf(home));
      return { part, fragment: home.getURIFragment(value), eClass };
    }
    if (topOf(value).state?.place === NOWHERE) return undefined;
    const { uri } = this.#resource;
    const message = `${uri.toString()} refers to ${describeObject(value)}, which is in no resource. Add it to a container or a resource.`;
    throw new WriteError('dangling-reference', uri, message);
  }

  /** Whether a reference must be written otherwise, or not at all. */
  isStale(document: LoadedDocument, reference: WrittenReference): boolean {
    const link = this.to(document.objects.proxyFor(reference));
    return link?.part !== document.documentPartOf(reference) || link.fragment !== document.fragmentOf(reference);
  }

  #respell(proxy: EObject, document: LoadedDocument, reference: WrittenReference): Link | undefined {
    const part = document.documentPartOf(reference);
    const fragment = document.fragmentOf(reference);
    const before = this.#mayHaveChanged(document, part, fragment)
      ? document.links.targetDocumentOf(reference)
      : undefined;
    const target = before && fragment ? proxy.resolved : proxy;
    const { eClass } = target;
    const unmoved = (): Link => ({ part: this.#partFor(document, part, before?.resource), fragment, eClass });
    if (!before || !fragment || target.eIsProxy) return unmoved();
    const home = target.eResource;
    // A path may still reach an extracted child through its href, but EMF follows that only in lists.
    const hasLeft = home !== before.resource && target.source?.resource === before.resource;
    if (!hasLeft && this.#stillLeadsTo(fragment, target, before)) return unmoved();
    if (!home) return isModelReference(reference) ? undefined : unmoved();
    const start = before.navigator.resolve(fragment) ? undefined : subpackageRoot(before, part)?.live;
    const prefix = start?.eResource === home ? `${home.navigator.pathOf(start)}/` : undefined;
    const path = prefix && home.navigator.pathOf(target);
    if (prefix && path?.startsWith(prefix)) return { ...unmoved(), fragment: `//${path.slice(prefix.length)}` };
    return {
      part: home === before.resource ? unmoved().part : this.speller.documentPart(home.normalizedURI),
      fragment: respellFragment(fragment, target, before.navigator, home.navigator),
      eClass,
    };
  }

  #stillLeadsTo(fragment: string, target: EObject, before: LoadedDocument): boolean {
    const known = this.#reached.get(target);
    if (known?.fragment === fragment && known.before === before) return true;
    if (!stillLeadsTo(fragment, target, before.navigator, before.resource.navigator)) return false;
    if (fragment.includes('/@')) this.#reached.set(target, { fragment, before });
    return true;
  }

  /** The URI that a resource was asked for or reached by, unless EMF would make that relative to this one's. */
  #nameOf(home: Resource): string | undefined {
    const kindOf = (uri: URI): string => (uri.isPlatform ? `platform:/${uri.segments[0]}` : (uri.scheme ?? 'file'));
    const reached = [...home.resourceSet.loadedResources]
      .flatMap(({ origin }) => [...(origin?.links.locations.values() ?? [])])
      .flatMap(({ uri, via }) => (via !== 'namespace' && uri.equals(home.normalizedURI) && !via.isPlatform ? via : []));
    const plain = ['file', kindOf(this.#resource.uri)];
    return [home.uri, ...reached]
      .find((uri) => !plain.includes(kindOf(uri)) && !uri.equals(home.normalizedURI))
      ?.toString();
  }

  /** What is not loaded was not changed, and need not be loaded to see that. */
  #mayHaveChanged(document: LoadedDocument, part: string, fragment = ''): boolean {
    if (part === '' || document.edits.pinned?.has(part) || document !== this.#resource.origin) return true;
    const { uri } = document.links.locate(part);
    return (
      document.resourceSet.resourceAt(uri)?.isLoaded || (uri.fileExtension !== 'ecore' && NAMED_STEP.test(fragment))
    );
  }

  /** How this resource names the document that `part` named in a text. */
  #partFor(document: LoadedDocument, part: string, target: Resource | undefined): string {
    if (part === '') return this.speller.documentPart(document.resource.normalizedURI);
    const { kind, uri, via } = document.links.locate(part);
    const targetURI = target?.normalizedURI ?? uri;
    const isInPlace = document.uri.equals(this.#resource.normalizedURI) && targetURI.equals(uri);
    if (isInPlace || via === 'namespace' || kind === 'malformed') return part;
    if (target === this.#resource && document.resource !== target) return '';
    const key = `${targetURI.toString()} ${part}`;
    let respelled = this.#parts.get(key);
    if (respelled === undefined) this.#parts.set(key, (respelled = this.speller.parts.spell(targetURI, part)));
    return respelled;
  }
}

export function hrefOf({ part, fragment }: Link): string {
  return fragment === undefined ? part : `${part}#${fragment}`;
}
