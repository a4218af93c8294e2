import type { Diagnostic } from '../resource/diagnostic.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { validateDocument } from '../validation/validate.js';
import { isSnapshot } from '../uri/buffer-uris.js';
import type { Configuration } from './layout/configuration.js';

const PROVED_BY_TEXT_ALONE = new Set(['malformed-xml', 'merge-conflict', 'limit-exceeded']);
const ABOUT_PLACES = new Set(['missing-document', 'unmapped-uri', 'non-portable-uri']);

/** We see today's files and metamodels, and a snapshot may have had others around it. */
function forSnapshot(diagnostic: Diagnostic): Diagnostic[] {
  if (ABOUT_PLACES.has(diagnostic.code)) return [];
  const isUnproved = diagnostic.severity === 'error' && !PROVED_BY_TEXT_ALONE.has(diagnostic.code);
  return [isUnproved ? { ...diagnostic, severity: 'warning' } : diagnostic];
}

/** Everything that is wrong with a document, at the severities that the user chose. */
export function diagnoseDocument(document: LoadedDocument, { severity }: Configuration): Diagnostic[] {
  const diagnostics = validateDocument(document).flatMap((diagnostic) => {
    const chosen = severity[diagnostic.code] ?? diagnostic.severity;
    if (chosen === 'off') return [];
    return chosen === diagnostic.severity ? diagnostic : { ...diagnostic, severity: chosen };
  });
  return isSnapshot(document.uri) ? diagnostics.flatMap(forSnapshot) : diagnostics;
}
