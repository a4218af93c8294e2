// Several metamodels may declare one namespace. The one that lies nearest counts, unless another fits the text better.
import { quote } from '../../base/wording.js';
import type { URI } from '../../uri/uri.js';
import { DOCUMENT, type XmlTree } from '../../xml/xml-tree.js';
import type { LocatedProblem } from '../diagnostic.js';
import { documentOf } from '../document-objects.js';
import type { ResourceSet } from '../resource-set.js';
import { declarationOf } from './document-problems.js';
import type { Binding, Surroundings } from './binding.js';
import { Loader } from './loader.js';
import { Role, type Shape } from './shape.js';

/** For each namespace of a binding, the other documents that declare it, the likeliest first. */
function rivalsOf({ packages }: ResourceSet, uri: URI, { types }: Binding): { namespace: string; rival: URI }[] {
  return [...types.packages.keys()].flatMap(
    (namespace) => packages.catalog?.rivals(namespace, uri).map((rival) => ({ namespace, rival })) ?? [],
  );
}

/**
 * Whether `bindBestFit` is sure to choose this binding, and without a remark. It is if each rival fits just the
 * elements that misfit here no better, which takes no whole pass.
 */
export function isUnrivalled(
  set: ResourceSet,
  uri: URI,
  tree: XmlTree,
  binding: Binding,
  surroundingsNear: (near: URI) => Surroundings,
): boolean {
  const rivals = binding.problems.length === 0 || binding.isLegacy ? [] : rivalsOf(set, uri, binding);
  if (rivals.length === 0) return true;
  if (!rivals.every(({ namespace }) => set.packages.catalog?.isRegistered(namespace))) return false;
  const suspects = new Set<number>();
  const misfitting = misfitElements(binding);
  for (const element of [...misfitting, ...binding.problems.map(({ start }) => tree.elementAt(start))])
    for (let at = element; at > DOCUMENT && !suspects.has(at); at = tree.parent[at]) suspects.add(at);
  const elements = [...suspects].sort((a, b) => a - b);
  const misfit = binding.problems.length + sizeOf(tree, misfitting);
  const shapeIndex = new Int32Array(tree.elementCount);
  return rivals.every(({ rival }) => {
    const loader = new Loader(tree, surroundingsNear(rival), { shapeIndex, expected: elements.length });
    loader.readOnly(elements, { first: DOCUMENT, end: DOCUMENT });
    const unknown = elements.filter((element) => isMisfit(loader.shapes[shapeIndex[element]]));
    return loader.problemCount + sizeOf(tree, unknown) >= misfit;
  });
}

/**
 * The binding that contradicts the text least, with a problem that names the choice if there was one to make.
 * `bindNear` takes the metamodels that a document at that place would get, so those of one version stay together.
 */
export function bindBestFit(set: ResourceSet, uri: URI, tree: XmlTree, bindNear: (near: URI) => Binding): Binding {
  const first = bindNear(uri);
  if (first.problems.length === 0 || first.isLegacy) return first;
  let best: { binding: Binding; misfit: number; namespace: string } | undefined;
  for (const { namespace, rival } of rivalsOf(set, uri, first)) {
    const binding = bindNear(rival);
    // A schema location or a registered package leaves no choice.
    if (
      binding.isLegacy ||
      !metamodelOf(binding, namespace)?.equals(rival) ||
      metamodelOf(first, namespace)?.equals(rival)
    )
      continue;
    const misfit = misfitOf(tree, binding);
    if (!best || misfit < best.misfit) best = { binding, misfit, namespace };
    if (misfit === 0) break;
  }
  const [nearest, rival] = [first, best?.binding].map((each) => best && each && metamodelOf(each, best.namespace));
  if (!best || !nearest || !rival) return first;

  const isBetter = best.misfit < misfitOf(tree, first);
  if (!isBetter && set.packages.catalog?.isRegistered(best.namespace)) return first;
  const [name, rivalName] = [set.displayName(nearest), set.displayName(rival)];
  const verdict = isBetter
    ? `This document is read with ${rivalName}, as it does not fit ${name}.`
    : `This document is read with ${name}, as ${rivalName} fits it no better.`;
  const advice = 'Give each its own nsURI, or map the namespace to the right one with "uriMap" in emf.config.json.';
  const problem: LocatedProblem = {
    code: 'ambiguous-package',
    severity: isBetter ? 'warning' : 'info',
    message: `Several metamodels declare ${quote(best.namespace)}. ${verdict} ${advice}`,
    ...declarationOf(tree, best.namespace),
  };
  const chosen = isBetter ? best.binding : first;
  return { ...chosen, problems: [problem, ...chosen.problems] };
}

function metamodelOf({ types }: Binding, namespace: string): URI | undefined {
  return documentOf(types.packages.get(namespace)?.ePackage.definition)?.uri;
}

/** What lies below an unknown class or feature counts too, or a metamodel that knows nothing would have one problem only. */
function misfitOf(tree: XmlTree, binding: Binding): number {
  return binding.problems.length + sizeOf(tree, misfitElements(binding));
}

function isMisfit({ role, eClass }: Shape): boolean {
  return role === Role.Ignored || (role === Role.Object && eClass?.inferred === true);
}

function misfitElements({ shapes, shapeIndex }: Binding): number[] {
  const misfits = shapes.map(isMisfit);
  const elements: number[] = [];
  for (let element = DOCUMENT + 1; element < shapeIndex.length; element++)
    if (misfits[shapeIndex[element]]) elements.push(element);
  return elements;
}

/** The elements and their attributes. */
function sizeOf({ firstAttribute }: XmlTree, elements: readonly number[]): number {
  return elements.reduce((size, element) => size + 1 + firstAttribute[element + 1] - firstAttribute[element], 0);
}
