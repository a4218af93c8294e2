import type { EObject } from '../model/e-object.js';
import { isEcore, superTypesOf } from '../model/ecore-objects.js';
import { definitionOf } from '../resource/definitions.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { Link } from '../workspace/index/links.js';
import type { Workspace } from '../workspace/workspace.js';
import { referredSubjectAt } from './usages.js';

const INHERITING = ['eSuperTypes', 'eClassifier'];

/** The EClass that the cursor names or stands in, else that of the instance there. */
export function classAt(document: LoadedDocument, offset: number): EObject | undefined {
  const target = referredSubjectAt(document, offset)?.target;
  if (target && isEcore(target, 'EClass')) return target;
  const around = document.objectAround(document.tree.elementAt(offset));
  for (let object = around; object; object = object.eContainer) if (isEcore(object, 'EClass')) return object;
  const instance = target && !isEcore(target, 'EModelElement') ? target : around;
  return instance && definitionOf(document.resourceSet, instance.eClass);
}

export function superClassesOf(eClass: EObject): EObject[] {
  return [...new Set(superTypesOf(eClass))].filter((type) => !type.eIsProxy && isEcore(type, 'EClass'));
}

/** The classes that name this one as a supertype, plainly or with type arguments. */
export function subclassesOf(workspace: Workspace, eClass: EObject): EObject[] {
  const found = new Set<EObject>();
  const mayInherit = ({ featureNames }: Link): boolean => featureNames.some((name) => INHERITING.includes(name));
  for (const { uri, ordinal } of workspace.index.referencesTo(eClass, mayInherit)) {
    const document = workspace.document(uri);
    const { feature, owner } = document.references[ordinal] ?? {};
    if (!feature || !INHERITING.includes(feature.name)) continue;
    const holder = document.objectAround(owner);
    const candidate = feature.name === 'eClassifier' ? holder?.eContainer : holder;
    if (candidate && isEcore(candidate, 'EClass') && superTypesOf(candidate).includes(eClass)) found.add(candidate);
  }
  return [...found];
}
