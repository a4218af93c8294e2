import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { identityOf, identityOfDefinition } from '../workspace/index/metamodel-uses.js';
import type { Pacer } from '../workspace/pacer.js';
import type { Workspace } from '../workspace/workspace.js';
import { placeOf, placeOfElement, type Place } from './place.js';
import { collectFrom, type Found } from './references.js';
import { classAt, subclassesOf } from './type-hierarchy.js';

function instancesIn(document: LoadedDocument, identity: string): Place[] {
  const { shapes, shapeIndex } = document.binding;
  const conforms = shapes.map(
    ({ role, eClass }) =>
      role === Role.Object &&
      eClass !== undefined &&
      [eClass, ...eClass.eAllSuperTypes].some((type) => identityOf(document.resourceSet, type) === identity),
  );
  const places: Place[] = [];
  shapeIndex.forEach((shape, element) => conforms[shape] && places.push(placeOfElement(document, element)));
  return places;
}

/** Without a metamodel, the objects that name the same class are all that can be told. */
function inferredIdentityAt(document: LoadedDocument, offset: number): string | undefined {
  const { eClass } = document.shapeOf(document.tree.elementAt(offset));
  return eClass?.inferred && eClass.ePackage.nsURI !== '' ? identityOf(document.resourceSet, eClass) : undefined;
}

/** A class's subclasses at any depth, the nearest first, and then the instances of them all. */
export async function findImplementations(
  workspace: Workspace,
  document: LoadedDocument,
  offset: number,
  pacer: Pacer,
): Promise<Found<Place> | undefined> {
  const eClass = classAt(document, offset);
  const identity = eClass ? identityOfDefinition(eClass) : inferredIdentityAt(document, offset);
  if (identity === undefined) return undefined;
  const family = new Set(eClass && [eClass]);
  for (const member of family) for (const subclass of subclassesOf(workspace, member)) family.add(subclass);
  const subclasses = [...family].slice(1).flatMap((subclass) => placeOf(subclass) ?? []);
  const users = workspace.index.likelyUsersOf('instantiated', identity);
  const { items, isCapped } = await collectFrom(workspace, users, (user) => instancesIn(user, identity), pacer);
  return { items: [...subclasses, ...items], isCapped };
}
