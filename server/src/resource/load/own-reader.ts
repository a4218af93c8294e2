// Some formats have a metamodel that describes their objects, and a reader in Java that expects other XML.
import { quote } from '../../base/wording.js';
import { EXTENDED_META_DATA } from '../../model/ecore-objects.js';
import type { EPackage } from '../../model/metamodel.js';
import type { URI } from '../../uri/uri.js';
import { DOCUMENT, type XmlTree } from '../../xml/xml-tree.js';
import type { LocatedProblem } from '../diagnostic.js';
import type { ResourceSet } from '../resource-set.js';
import type { Binding } from './binding.js';
import { declaresXmi } from './namespace-scope.js';

/** A slip is in one place. Another format makes at least this share of the elements wrong. */
const LEAST_WRONG_SHARE = 1 / 4;

/** The one warning for a document that fits its metamodel badly because EMF's own reader is not the one that reads it. */
export function ownReaderProblem(
  set: ResourceSet,
  uri: URI,
  tree: XmlTree,
  binding: Binding,
): LocatedProblem | undefined {
  const misfits = binding.problems.filter(({ code }) => code === 'unknown-feature' || code === 'unknown-class');
  if (misfits.length === 0 || declaresXmi(tree)) return undefined;
  const packages = [...binding.types.packages.values()].flatMap((found) => found?.ePackage ?? []);
  const source = packages.map(otherMappingOf).find(Boolean);
  // A metamodel with a document root was made from the format's XML Schema, and describes it fully.
  const hasParser =
    binding.shapes[binding.shapeIndex[DOCUMENT]].eClass === undefined &&
    set.packages.catalog?.hasParserFor(uri.fileExtension ?? '') &&
    wrongElements(tree, misfits) >= (tree.elementCount - 1) * LEAST_WRONG_SHARE;
  if (!source && !hasParser) return undefined;
  const sign = source
    ? `its metamodel maps it to XML by ${quote(source)}`
    : `a plugin.xml registers one for .${uri.fileExtension}`;
  const [{ start, end }] = misfits;
  const message = `This does not fit the metamodel as EMF reads XML. The format has a reader of its own, since ${sign}, so only references are checked. Open the file in its tool to check the rest.`;
  return { code: 'own-reader', message, start, end };
}

/** The source of annotations that map a package's features to XML, and that EMF does not read. */
function otherMappingOf({ eClassifiers }: EPackage): string | undefined {
  return eClassifiers
    .flatMap(({ definition }) => definition?.objects('eStructuralFeatures') ?? [])
    .flatMap((feature) => feature.objects('eAnnotations').map((annotation) => annotation.text('source')))
    .find((source) => source !== EXTENDED_META_DATA && source?.endsWith('ExtendedMetaData'));
}

/** An element of an unknown name counts with all that it holds. */
function wrongElements(tree: XmlTree, misfits: readonly LocatedProblem[]): number {
  let count = 0;
  let next = DOCUMENT;
  for (const { start } of misfits) {
    const element = tree.elementAt(start);
    if (element < next) continue;
    next = start === tree.nameSpan(element).start ? tree.subtreeEnd[element] : element + 1;
    count += next - element;
  }
  return count;
}
