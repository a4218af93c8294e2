import { DEFAULT_LIMITS } from '../../io/limits.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { readDocumentText } from '../../resource/document-text.js';
import type { URI } from '../../uri/uri.js';
import type { ConfigurationProblem } from './configuration.js';

/** As much of the file's text as can be read. It is no problem if there is no file. */
export function readConfigurationFile(
  converter: URIConverter,
  uri: URI,
): { text: string; readProblems: ConfigurationProblem[] } {
  // The limits that the file set last time must not decide whether it is read now.
  converter.limits = DEFAULT_LIMITS;
  const { text, problem, failure } = readDocumentText(converter, uri);
  const asProblems = (message: string, start = 0, end = 0): ConfigurationProblem[] => [
    { source: 'file', severity: 'error', message, start, end },
  ];
  if (failure)
    return { text: '', readProblems: failure.code === 'missing-document' ? [] : asProblems(failure.message) };
  if (!problem) return { text, readProblems: [] };
  const message = 'The bytes here are not valid UTF-8. Save the file as UTF-8.';
  return { text, readProblems: asProblems(message, problem.start, problem.end) };
}
