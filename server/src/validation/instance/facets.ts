import { facetProblem } from '../../model/literals/index.js';
import { EDataType, type EStructuralFeature } from '../../model/metamodel.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import { wordsIn } from '../../resource/load/written-reference.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import { attributeSpan, type ProblemCollector } from '../problem-collector.js';

function checkLiteral(
  problems: ProblemCollector,
  { eType }: EStructuralFeature,
  literal: string,
  span: () => Span,
): void {
  const message = eType instanceof EDataType ? facetProblem(eType, literal) : undefined;
  if (message) problems.add('facet-violation', span(), message);
}

function checkText(problems: ProblemCollector, feature: EStructuralFeature, element: number): void {
  const { document } = problems;
  const { tree } = document;
  const literal = tree.textOf(element);
  // An empty element stands for the default in XML Schema.
  if (literal === '' && (feature.metaData.kind || document.specialAttribute(element, Special.Nil) !== NONE)) return;
  checkLiteral(problems, feature, literal, () => (literal.trim() ? tree.textSpan(element) : tree.nameSpan(element)));
}

/** Holds the values that an object's element gives these attributes to the facets of their types. */
export function checkFacets(
  problems: ProblemCollector,
  element: number,
  features: readonly EStructuralFeature[],
): void {
  const { document } = problems;
  const { tree } = document;
  for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
    const feature = document.featureOfAttribute(element, attribute);
    if (!feature || !features.includes(feature)) continue;
    if (!feature.many) checkLiteral(problems, feature, tree.value(attribute), () => attributeSpan(document, attribute));
    for (const word of feature.many ? wordsIn(tree.narrowSource, tree.valueSpan(attribute)) : []) {
      checkLiteral(problems, feature, tree.decode(word.start, word.end), () => word);
    }
  }
  for (let child = element + 1; child < tree.subtreeEnd[element]; child = tree.subtreeEnd[child]) {
    const { role, feature } = document.shapeOf(child);
    if (role === Role.Value && feature && features.includes(feature)) checkText(problems, feature, child);
  }
  for (const feature of features) if (feature.metaData.kind === 'simple') checkText(problems, feature, element);
}
