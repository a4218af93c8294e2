import type { Diagnostic } from '../../resource/diagnostic.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { EditPlan } from '../edit-plan.js';
import { classFixes } from './classes.js';
import { conflictFixes } from './conflicts.js';
import { ECORE_FINDERS } from './ecore-constraints.js';
import { featureFixes, literalFixes } from './features.js';
import { PlanBuilder, type Fix, type FixContext, type FixFinder } from './fix.js';
import { fragmentFixes } from './fragments.js';
import { lostGenElementFixes, staleGenModelFixes } from './gen-model.js';
import { duplicateIdFixes, lostIdFixes } from './ids.js';
import { lostFileFixes } from './lost-files.js';
import { namespaceVersionFixes, undeclaredPrefixFixes } from './namespaces.js';
import { portabilityFixes } from './portability.js';
import { missingFeatureFixes } from './required-features.js';
import { ampersandFixes } from './text-damage.js';
import { uriMapFixes } from './uri-map.js';

const FINDERS: Readonly<Record<string, readonly FixFinder[] | undefined>> = {
  'malformed-xml': [ampersandFixes],
  'merge-conflict': [conflictFixes],
  'unknown-class': [undeclaredPrefixFixes, classFixes],
  'wrong-type': [classFixes],
  'unknown-feature': [featureFixes],
  'illegal-value': [literalFixes],
  'missing-document': [lostFileFixes],
  'unresolved-fragment': [lostIdFixes, fragmentFixes, lostGenElementFixes],
  'unknown-package': [namespaceVersionFixes],
  'unmapped-uri': [uriMapFixes, lostFileFixes],
  'duplicate-id': [duplicateIdFixes],
  'non-portable-uri': [portabilityFixes],
  'missing-feature': [missingFeatureFixes],
  'stale-genmodel': [staleGenModelFixes],
  ...ECORE_FINDERS,
};

/** Whether its fixes ask the reference index. */
export function needsIndex(document: LoadedDocument, { code, span }: Diagnostic): boolean {
  const reference = code === 'unresolved-fragment' ? document.referenceAt(span.start) : undefined;
  if (reference) return !document.fragmentOf(reference)?.startsWith('/');
  return code === 'missing-document' || code === 'unmapped-uri';
}

/** The best first. At most one is safe. */
export function findFixes(context: FixContext, document: LoadedDocument, diagnostic: Diagnostic): Fix[] {
  const fixes = (FINDERS[diagnostic.code] ?? []).flatMap((find) => find(context, document, diagnostic));
  // What a damaged text seems to mean may change once it is mended.
  const isTrusted = !document.isDamaged || diagnostic.code === 'malformed-xml';
  const safe = isTrusted ? fixes.filter(({ isSafe }) => isSafe) : [];
  return safe.length === 1
    ? [...safe, ...fixes.filter(({ isSafe }) => !isSafe)]
    : fixes.map((fix) => (fix.isSafe ? { ...fix, isSafe: false } : fix));
}

export function planFix(document: LoadedDocument, fix: Fix): EditPlan {
  return PlanBuilder.plan(fix.title, document, [fix]);
}

export interface SafeFixes {
  /** It edits only the document itself. */
  readonly plan: EditPlan;
  readonly fixed: readonly { readonly diagnostic: Diagnostic; readonly fix: Fix }[];
}

/** All safe fixes of a document as one edit. */
export function fixSafely(
  context: FixContext,
  document: LoadedDocument,
  diagnostics: readonly Diagnostic[],
): SafeFixes {
  const claimed = new Map<string, number>();
  const fixed = diagnostics.flatMap((diagnostic) => {
    const fix = findFixes(context, document, diagnostic).find(({ isSafe }) => isSafe);
    const claims = fix?.claims ?? [];
    if (!fix || claims.some(({ key, offset }) => (claimed.get(key) ?? offset) !== offset)) return [];
    for (const { key, offset } of claims) claimed.set(key, offset);
    return { diagnostic, fix };
  });
  const fixes = fixed.map(({ fix }) => fix);
  return { plan: PlanBuilder.plan('Apply all safe fixes', document, fixes), fixed };
}
