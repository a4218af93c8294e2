import type { Meaning, WrittenName } from './dialect.js';
import { names } from './markup.js';

/** Of UML itself, as opposed to a profile's. */
const UML_NAMESPACE = /^$|\/UML$|\/spec\/UML\/[\d.]+\/?$/;

/** The features that are references in every metaclass of UML that has them. */
const REFERENCES = names(`
  annotatedElement association classifier client constrainedElement contract covered definingFeature general
  importedElement importedPackage incoming instance memberEnd mergedPackage navigableOwnedEnd outgoing
  partWithPort receiveEvent redefinedOperation redefinedProperty sendEvent subsettedProperty supplier`);

/** Stereotypes, tools' extensions and annotations use these names for text too. */
const REFERENCES_BY_OWNER: ReadonlyMap<string, RegExp> = new Map([
  ['type', /^(Property|Port|ExtensionEnd|Parameter|\w*Pin|owned(Attribute|End|Parameter))$/],
  ['source', /^(Transition|ControlFlow|ObjectFlow|transition)$/],
  ['target', /^(Transition|ControlFlow|ObjectFlow|transition)$/],
]);

/** What an attribute means in UML's XMI, whichever tool wrote it. */
export function meaningInUml({ kind, name, owner, namespace }: WrittenName): Meaning | undefined {
  if (kind !== 'attribute') return undefined;
  // A stereotype's application names the element that it is applied to.
  if (/^base_[A-Z]/.test(name)) return 'reference';
  if (!UML_NAMESPACE.test(namespace)) return undefined;
  return REFERENCES.has(name) || REFERENCES_BY_OWNER.get(name)?.test(owner) ? 'reference' : undefined;
}
