import type { LoadedDocument } from '../resource/loaded-document.js';
import { identityOf, identityOfDefinition } from '../workspace/index/identities.js';
import type { Workspace } from '../workspace/workspace.js';
import { placeOf, type Place } from '../query/place.js';
import { findUses, type Found } from '../query/usages.js';
import { classAt, subclassesOf } from '../query/type-hierarchy.js';

/** Without a metamodel, the objects that name the same class are all that can be told. */
function inferredIdentityAt(document: LoadedDocument, offset: number): string | undefined {
  const { eClass } = document.shapeOf(document.tree.elementAt(offset));
  return eClass?.inferred ? identityOf(document.resourceSet, eClass) : undefined;
}

/** A class's subclasses at any depth, the nearest first, and then the instances of them all. */
export function findImplementations(
  workspace: Workspace,
  document: LoadedDocument,
  offset: number,
): Found<Place> | undefined {
  const eClass = classAt(document, offset);
  const identity = eClass ? identityOfDefinition(eClass) : inferredIdentityAt(document, offset);
  if (identity === undefined) return undefined;
  const family = new Set(eClass && [eClass]);
  for (const member of family) for (const subclass of subclassesOf(workspace, member)) family.add(subclass);
  const subclasses = [...family].slice(1).flatMap((subclass) => placeOf(subclass) ?? []);
  const { items, isCapped } = findUses(workspace, 'instantiated', identity);
  return {
    items: [...subclasses, ...items.map(({ uri, range }) => ({ uri, range, selectionRange: range }))],
    isCapped,
  };
}
