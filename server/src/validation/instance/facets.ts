import { facetProblem } from '../../model/literals/index.js';
import { EDataType, type EStructuralFeature } from '../../model/metamodel.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import { wordsIn } from '../../resource/load/written-reference.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import { attributeSpan, type Findings } from '../findings.js';

function checkLiteral(findings: Findings, { eType }: EStructuralFeature, literal: string, span: () => Span): void {
  const message = eType instanceof EDataType ? facetProblem(eType, literal) : undefined;
  if (message) findings.add('facet-violation', span(), message);
}

function checkText(findings: Findings, feature: EStructuralFeature, element: number): void {
  const { document } = findings;
  const { tree } = document;
  const literal = tree.textOf(element);
  // An empty element stands for the default in XML Schema.
  if (literal === '' && (feature.metaData.kind || document.specialAttribute(element, Special.Nil) !== NONE)) return;
  checkLiteral(findings, feature, literal, () => (literal.trim() ? tree.textSpan(element) : tree.nameSpan(element)));
}

/** Holds the values that an object's element gives these attributes to the facets of their types. */
export function checkFacets(findings: Findings, element: number, features: readonly EStructuralFeature[]): void {
  const { document } = findings;
  const { tree } = document;
  for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
    const feature = document.featureOfAttribute(element, attribute);
    if (!feature || !features.includes(feature)) continue;
    if (!feature.many) checkLiteral(findings, feature, tree.value(attribute), () => attributeSpan(document, attribute));
    for (const word of feature.many ? wordsIn(tree.narrowSource, tree.valueSpan(attribute)) : []) {
      checkLiteral(findings, feature, tree.decode(word.start, word.end), () => word);
    }
  }
  for (let child = element + 1; child < tree.subtreeEnd[element]; child = tree.subtreeEnd[child]) {
    const { role, feature } = document.shapeOf(child);
    if (role === Role.Value && feature && features.includes(feature)) checkText(findings, feature, child);
  }
  for (const feature of features) if (feature.metaData.kind === 'simple') checkText(findings, feature, element);
}
