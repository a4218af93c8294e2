// Where each element of today's texts will be after a plan.
import type { EObject } from '../model/e-object.js';
import { describeObject } from '../model/label.js';
import { documentOf } from '../resource/document-objects.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { Resource } from '../resource/resource.js';
import { withCopies } from '../resource/write/versions.js';
import { PlanRefusal } from './edit-plan.js';
import { elementsInExtensions } from './extensions.js';
import type { Rehearsal } from './rehearsal.js';

/** An element of a document, in a form that outlives the loaded document. */
type Address = string;

/** Where an element will be. Undefined for one that is deleted. */
export type Relocation = (document: LoadedDocument, element: number) => Address | undefined;

export function addressOf({ uri }: LoadedDocument, element: number): Address {
  return `${uri.toString()} ${element}`;
}

export function uriOfAddress(address: Address): string {
  return address.slice(0, address.lastIndexOf(' '));
}

/** For a change that adds, removes and moves no element. */
export const IN_PLACE: Relocation = addressOf;

/** Pairs the objects of changed resources with those that their new texts hold. */
export function relocationOf(changed: readonly Resource[], rehearsal: Rehearsal): Relocation {
  const addresses = new Map<Address, Address>();
  for (const { contents, normalizedURI, origin } of changed) {
    const after = rehearsal.document(normalizedURI);
    for (const [object, copy] of withCopies(contents, after)) {
      if (!object || object.eClass.name !== copy?.eClass.name) {
        const strayed = describeObject((object ?? copy) as EObject);
        throw new PlanRefusal(`${after.displayName} would not be read as it is meant, starting at ${strayed}.`);
      }
      const home = documentOf(object);
      if (home) addresses.set(addressOf(home, object.element), addressOf(after, copy.element));
    }
    // The objects in an xmi:Extension are nobody's contents, but can be targets.
    for (const element of origin ? elementsInExtensions(origin) : []) {
      const id = origin?.shapeOf(element).role === Role.Object ? origin.objectAt(element).xmiId : undefined;
      const copy = id === undefined ? undefined : after.navigator.view.objectById(id);
      if (origin && copy) addresses.set(addressOf(origin, element), addressOf(after, copy.element));
    }
  }
  const rewritten = new Set(changed.map(({ normalizedURI }) => normalizedURI.toString()));
  return (document, element) => {
    const address = addressOf(document, element);
    return rewritten.has(document.uri.toString()) ? addresses.get(address) : address;
  };
}
