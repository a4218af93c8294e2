// References that are written in a form which their feature cannot take.
import { quote } from '../../base/wording.js';
import { documentOf } from '../../resource/document-objects.js';
import type { ReferenceList } from '../../resource/load/reference-list.js';
import { Role, type Shape } from '../../resource/load/shape.js';
import type { ProblemCollector } from '../problem-collector.js';
import { isStored, severityOn } from './plan.js';

function isUncontained({ role, feature, problem }: Shape): boolean {
  return role === Role.Object && feature !== undefined && !problem && !feature.containment && isStored(feature);
}

function checkUncontained(problems: ProblemCollector): void {
  const { document } = problems;
  const { shapes, shapeIndex } = document.binding;
  if (!shapes.some(isUncontained)) return;
  shapeIndex.forEach((index, element) => {
    const { feature } = shapes[index];
    if (!feature || !isUncontained(shapes[index]) || problems.hasUnknownFeature(element)) return;
    const message = `${quote(feature.name)} is no containment, so this object belongs to no document and cannot be saved. Give the element an href to an object instead.`;
    const owner = document.tree.parent[element];
    problems.add('uncontained-object', document.tree.nameSpan(element), message, {
      severity: severityOn(document, owner),
      related: [{ document, span: document.tree.nameSpan(owner), message: 'The object that refers to it.' }],
    });
  });
}

/** EMF makes a proxy of every href, and of a word that names a document. */
function loadsAsProxy(references: ReferenceList, ordinal: number): boolean {
  const form = references.form(ordinal);
  return form === 'href' || (form !== 'path' && references.hash(ordinal) > references.start(ordinal));
}

function checkProxies(problems: ProblemCollector): void {
  const { document } = problems;
  const references = document.referenceList;
  for (const ordinal of references.ordinalsOf((feature) => !feature.resolveProxies && isStored(feature))) {
    if (!loadsAsProxy(references, ordinal)) continue;
    const reference = references.at(ordinal);
    const { feature, owner } = reference;
    if (!feature) continue;
    const target = document.links.resolve(reference);
    // The loader itself links up both ends of a pair within one document.
    if (!target || (documentOf(target) === document && feature.eOpposite)) continue;
    const message = `${quote(feature.name)} has resolveProxies="false", so EMF never follows this reference. Keep the target in this document and name it by its fragment alone, or change the metamodel.`;
    problems.add('unresolvable-proxy', reference, message, { severity: severityOn(document, owner) });
  }
}

export function checkReferenceForms(problems: ProblemCollector): void {
  checkUncontained(problems);
  checkProxies(problems);
}
