import { jsonItems } from '../output.js';
import type { Report } from '../report.js';

export function* formatJson({ documents, references, problems }: Report): Iterable<string> {
  yield `{"documents":${documents},"references":${references},"diagnostics":[`;
  yield* jsonItems(problems, ({ file, range, severity, code, message, relatedInformation }) => ({
    file,
    range,
    severity,
    code,
    message,
    relatedInformation,
  }));
  yield ']}\n';
}
