import type { EObject } from '../../model/e-object.js';
import type { LoadedDocument } from '../loaded-document.js';

/**
 * The subpackage with this namespace, if its generated code has a resource of its own, where `//X` starts at it.
 * That is so when no package above it has a classifier, since EMF generates no code for those.
 */
export function subpackageRoot(home: LoadedDocument, nsURI: string): EObject | undefined {
  const subpackage = home.packageObjects.find((each) => each.text('nsURI') === nsURI);
  for (let above = subpackage?.eContainer; above; above = above.eContainer) {
    if (above.objects('eClassifiers').length > 0) return undefined;
  }
  return subpackage?.eContainer && subpackage;
}

/** A path that starts at such a subpackage, as a path from the root of its document. */
export function pathFromRoot(home: LoadedDocument, nsURI: string, fragment: string): string | undefined {
  const root = fragment.startsWith('//') ? subpackageRoot(home, nsURI) : undefined;
  return root && home.navigator.pathOf(root) + fragment.slice(1);
}
