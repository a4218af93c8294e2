import type { Diagnostic } from '../resource/diagnostic.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { validateDocument } from '../validation/validate.js';
import type { Configuration } from './layout/configuration.js';

/** Everything that is wrong with a document, at the severities that the user chose. */
export function diagnoseDocument(document: LoadedDocument, { severity }: Configuration): Diagnostic[] {
  return validateDocument(document).flatMap((diagnostic) => {
    const chosen = severity[diagnostic.code] ?? diagnostic.severity;
    if (chosen === 'off') return [];
    return chosen === diagnostic.severity ? diagnostic : { ...diagnostic, severity: chosen };
  });
}
