import { DEFAULT_LIMITS } from '../../io/limits.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { readDocumentText } from '../../resource/document-text.js';
import type { URI } from '../../uri/uri.js';
import type { ConfigurationProblem } from './configuration.js';

/** As much of the file's text as can be read. It is no fault if there is no file. */
export function readConfigurationFile(
  converter: URIConverter,
  uri: URI,
): { text: string; faults: ConfigurationProblem[] } {
  // The limits that the file set last time must not decide whether it is read now.
  converter.limits = DEFAULT_LIMITS;
  const { text, problem, failure } = readDocumentText(converter, uri);
  const fault = (message: string, start = 0, end = 0): ConfigurationProblem[] => [
    { source: 'file', severity: 'error', message, start, end },
  ];
  if (failure) return { text: '', faults: failure.code === 'missing-document' ? [] : fault(failure.message) };
  if (!problem) return { text, faults: [] };
  const message = 'The bytes here are not valid UTF-8. Save the file as UTF-8.';
  return { text, faults: fault(message, problem.start, problem.end) };
}
