// The generator needs a GenPackage for every package whose types the generated code names.
import { quote } from '../base/wording.js';
import { BUILTIN_NAMESPACES } from '../model/builtin/index.js';
import type { EObject } from '../model/e-object.js';
import { GEN_MODEL_NS } from '../model/metamodel.js';
import { documentOf } from '../resource/document-objects.js';
import type { WrittenReference } from '../resource/load/written-reference.js';
import { isSound } from './ecore/sound-targets.js';
import { siteOf, type ProblemCollector } from './problem-collector.js';

const TYPE_FEATURES: ReadonlySet<string | undefined> = new Set(['eType', 'eSuperTypes', 'eExceptions', 'eClassifier']);

/** The packages of the GenPackages and of those nested in them. Undefined if any cannot be found. */
function packagesOf(genPackages: readonly EObject[]): EObject[] | undefined {
  const all = new Set(genPackages);
  for (const genPackage of all) for (const nested of genPackage.objects('nestedGenPackages')) all.add(nested);
  const packages = [...all].map((genPackage) => genPackage.objects('ecorePackage').at(-1));
  return packages.every((ePackage) => isSound(ePackage, 'EPackage')) ? packages : undefined;
}

/** The references by which a package's own classifiers name types. Those in annotations generate nothing. */
function typeReferencesIn(object: EObject): WrittenReference[] {
  const document = documentOf(object);
  const { element } = object;
  if (!document) return [];
  const { start, end, parent } = document.tree;
  const isInClassifier = (owner: number): boolean => {
    for (let at = owner; at > element; at = parent[at]) {
      const holder = document.shapeOf(at).holder?.name;
      if (holder === 'eAnnotations' || holder === 'eSubpackages') return false;
    }
    return true;
  };
  return document
    .referencesIn({ start: start[element], end: end[element] })
    .filter(({ feature, owner }) => TYPE_FEATURES.has(feature?.name) && isInClassifier(owner));
}

function checkModel(problems: ProblemCollector, genModel: EObject): void {
  const own = packagesOf(genModel.objects('genPackages'));
  const used = packagesOf(genModel.objects('usedGenPackages'));
  if (!own || !used || problems.hasUnknownFeature(genModel.element)) return;
  const covered = new Set([...BUILTIN_NAMESPACES, ...[...own, ...used].map((ePackage) => ePackage.text('nsURI'))]);
  const seen = new Set<EObject | undefined>();
  for (const ePackage of own) {
    const document = documentOf(ePackage);
    for (const reference of typeReferencesIn(ePackage)) {
      const needed = document?.links.resolve(reference)?.eContainer;
      // One in the same document is a subpackage, whose absence is reported at its parent.
      if (!document || documentOf(needed) === document || seen.has(needed)) continue;
      seen.add(needed);
      const nsURI = isSound(needed, 'EPackage') ? needed.text('nsURI') : undefined;
      if (!nsURI || covered.has(nsURI)) continue;
      covered.add(nsURI);
      const message = `The metamodel uses types of ${quote(nsURI)}, for which there is no GenPackage here. Add it to usedGenPackages.`;
      const related = [{ document, span: reference, message: 'One such use.' }];
      problems.add('stale-genmodel', siteOf(genModel, 'usedGenPackages').span, message, { related });
    }
  }
}

export function checkUsedGenPackages(problems: ProblemCollector): void {
  const { document } = problems;
  const key = `${GEN_MODEL_NS}#GenModel`;
  if (!document.binding.types.packages.has(GEN_MODEL_NS)) return;
  for (const root of document.roots) if (root.eClass.key === key) checkModel(problems, root);
}
