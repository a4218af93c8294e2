import type { EClass, ENamedElement, EStructuralFeature } from '../../model/metamodel.js';
import { Role, type Content } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { identityOf, lineageOf } from './identities.js';
import { enumOf, qualifiersOf } from './metamodel-uses.js';
import type { Use } from './use-table.js';

/** The classes, features and enums that a document uses. Its shapes tell, so its elements are not read. */
export class Vocabulary {
  /** For each class that has an object there, its identity and those of its supertypes. */
  readonly lineages: readonly (readonly string[])[];
  readonly #named: readonly string[];

  constructor(document: LoadedDocument) {
    const { binding, resourceSet } = document;
    const named = new Set<ENamedElement | undefined>(qualifiersOf(document).map(({ classifier }) => classifier));
    const features = new Set<EStructuralFeature>();
    const contents = new Set<Content>();
    const instantiated = new Set<EClass>();
    for (const { role, eClass, feature, content } of binding.shapes) {
      named.add(eClass);
      if (feature) features.add(feature);
      if (role !== Role.Object) continue;
      if (eClass) instantiated.add(eClass);
      contents.add(content);
    }
    for (const { attributes } of contents) for (const slot of attributes) if (slot) features.add(slot.feature);
    for (const feature of features) named.add(feature).add(enumOf(feature));
    this.#named = [...named].map((each) => each && identityOf(resourceSet, each)).filter((each) => each !== undefined);
    this.lineages = [...instantiated].map((eClass) => lineageOf(resourceSet, eClass));
  }

  has(use: Use, identity: string): boolean {
    return use === 'named' ? this.#named.includes(identity) : this.lineages.some((each) => each.includes(identity));
  }
}
