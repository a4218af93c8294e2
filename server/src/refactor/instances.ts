// Which instances a deletion or a move within a metamodel may affect, and how their enum defaults are kept.
import { walkObjects, type EObject } from '../model/e-object.js';
import { isEcore, typeOf } from '../model/ecore-objects.js';
import type { URI } from '../uri/uri.js';
import { identityOfDefinition } from '../workspace/index/identities.js';
import type { RefactoringContext } from './context.js';
import { objectsOfClass } from './metamodel-text.js';
import { distinctURIs, referrersByPath } from './referrers.js';
import { requireDocumentOf, type WorkingCopy } from './working-copy.js';

function classifierAround(object: EObject | undefined): EObject | undefined {
  while (object && !isEcore(object, 'EClassifier')) object = object.eContainer;
  return object;
}

/** The documents whose reading depends on an object of a metamodel. `object` is of the workspace's own set. */
export function instancesOf(context: RefactoringContext, object: EObject): URI[] {
  const { workspace } = context;
  const { index } = workspace;
  const document = requireDocumentOf(object);
  if (!document.isMetamodel) return [];
  const around = classifierAround(object);
  if (!around) {
    const users = index.indexer.store.classUsersOf(document.uri).map(({ uri }) => uri);
    const isInPackage = object.eContainer && isEcore(object.eContainer, 'EPackage');
    return isInPackage || [...walkObjects([object])].some((each) => isEcore(each, 'EPackage')) ? users : [];
  }
  // A class changes with the types of its features.
  const typed = index.referencesTo(around).flatMap(({ uri, ordinal }) => {
    const referrer = workspace.document(uri);
    return classifierAround(referrer.objectAround(referrer.references[ordinal].owner)) ?? [];
  });
  const declarations = [around, ...new Set(typed), ...around.objects('eStructuralFeatures')];
  const users = declarations
    .map(identityOfDefinition)
    .flatMap((identity) => [
      ...index.documentsUsing('named', identity),
      ...index.documentsUsing('instantiated', identity),
    ]);
  return distinctURIs([...users, ...referrersByPath(context, users)]);
}

/** The attributes in the copy whose type is this enum of the copy. */
export function attributesOfEnum({ documents }: WorkingCopy, eEnum: EObject): EObject[] {
  const attributes = documents
    .filter(({ isMetamodel }) => isMetamodel)
    .flatMap((each) => objectsOfClass(each, 'EAttribute'));
  return attributes.filter((attribute) => typeOf(attribute) === eEnum);
}
