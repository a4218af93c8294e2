// Where each element of today's texts will be after a plan.
import { compareText } from '../base/order.js';
import type { EObject } from '../model/e-object.js';
import { describeObject } from '../model/label.js';
import { documentOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { Resource } from '../resource/resource.js';
import { PlanRefusal } from './edit-plan.js';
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

function byFeature(objects: readonly EObject[]): EObject[] {
  const nameOf = (object: EObject): string => object.eContainingFeature?.name ?? '';
  return objects.toSorted((a, b) => compareText(nameOf(a), nameOf(b)));
}

/** Pairs the objects of changed resources with those that their new texts hold. */
export function relocationOf(changed: readonly Resource[], rehearsal: Rehearsal): Relocation {
  const addresses = new Map<Address, Address>();
  for (const { contents, normalizedURI } of changed) {
    const after = rehearsal.document(normalizedURI);
    const pending = [{ planned: contents, read: after.roots }];
    for (const { planned, read } of pending) {
      const strayed = planned.find((object, index) => object.eClass.name !== read.at(index)?.eClass.name);
      if (strayed || planned.length !== read.length) {
        const object = describeObject(strayed ?? read[planned.length]);
        throw new PlanRefusal(`${after.displayName} would not be read as it is meant, starting at ${object}.`);
      }
      planned.forEach((object, index) => {
        const home = documentOf(object);
        if (home) addresses.set(addressOf(home, object.element), addressOf(after, read[index].element));
        pending.push({ planned: byFeature(object.eContents), read: byFeature(read[index].eContents) });
      });
    }
  }
  const rewritten = new Set(changed.map(({ normalizedURI }) => normalizedURI.toString()));
  return (document, element) => {
    const address = addressOf(document, element);
    return rewritten.has(document.uri.toString()) ? addresses.get(address) : address;
  };
}
