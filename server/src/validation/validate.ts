import { MOST_PROBLEMS, type Diagnostic } from '../resource/diagnostic.js';
import { firstByPlace, loadDiagnostics } from '../resource/document-diagnostics.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DOCUMENT } from '../xml/xml-tree.js';
import { checkEcoreObjects } from './ecore/rules.js';
import { ProblemCollector } from './problem-collector.js';
import { checkGenModel } from './gen-model.js';
import { checkContainment } from './instance/containment.js';
import { checkObjects } from './instance/objects.js';
import { checkOpposites } from './instance/opposites.js';
import { checkReferenceForms } from './instance/reference-forms.js';
import { checkSingleValues } from './instance/single-values.js';
import { checkUsedGenPackages } from './used-gen-packages.js';

const CHECKS: readonly ((problems: ProblemCollector) => void)[] = [
  checkObjects,
  checkSingleValues,
  checkReferenceForms,
  checkOpposites,
  checkContainment,
  checkEcoreObjects,
  checkGenModel,
  checkUsedGenPackages,
];

/** An ID that is repeated only because a whole value is has that one cause. */
function isEchoOfRepeat(
  { document, overwritten }: ProblemCollector,
  { code, relatedInformation }: Diagnostic,
): boolean {
  const earlier = code === 'duplicate-id' && overwritten.size > 0 ? relatedInformation?.[0] : undefined;
  if (!earlier) return false;
  const { tree } = document;
  let element = tree.elementAt(tree.lines.offsetAt(earlier.range.start));
  while (element > DOCUMENT && !overwritten.has(element)) element = tree.parent[element];
  return element > DOCUMENT;
}

/** What the loader finds in a document, and the constraints that its objects break, in the order of the text. */
export function validateDocument(document: LoadedDocument): Diagnostic[] {
  const loaded = loadDiagnostics(document);
  // Damage would only echo here, and Eclipse migrates a legacy document before it validates.
  if (document.damage.length > 0 || document.isLegacy || document.dialect?.isCompiled) return loaded;
  if (loaded.length > MOST_PROBLEMS) return loaded;
  const problems = new ProblemCollector(document);
  for (const check of CHECKS) check(problems);
  return firstByPlace([
    ...loaded.filter((diagnostic) => !isEchoOfRepeat(problems, diagnostic)),
    ...problems.diagnostics,
  ]);
}
