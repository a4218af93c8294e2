import type { Diagnostic } from '../resource/diagnostic.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { checkEcoreObjects } from './ecore/rules.js';
import { Findings } from './findings.js';
import { checkGenModel } from './gen-model.js';
import { checkContainment } from './instance/containment.js';
import { checkObjects } from './instance/objects.js';
import { checkOpposites } from './instance/opposites.js';
import { checkReferenceForms } from './instance/reference-forms.js';

import { checkSingleValues } from './instance/single-values.js';

const CHECKS: readonly ((findings: Findings) => void)[] = [
  checkObjects,
  checkSingleValues,
  checkReferenceForms,
  checkOpposites,
  checkContainment,
  checkEcoreObjects,
  checkGenModel,
];

/** The constraints that a document's objects break, in no set order. */
export function validateDocument(document: LoadedDocument): Diagnostic[] {
  // Damage would only echo here, and Eclipse migrates a legacy document before it validates.
  if (document.damage.length > 0 || document.isLegacy) return [];
  const findings = new Findings(document);
  for (const check of CHECKS) check(findings);
  return findings.diagnostics;
}
