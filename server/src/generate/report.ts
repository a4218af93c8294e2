import type { EObject } from '../model/e-object.js';
import { documentOf } from '../resource/document-objects.js';
import type { GeneratorDiagnostic } from './adapter.js';
import type { GenerationResult } from './request.js';

/** Where an object's start tag stands. */
export function placeOf(object: EObject | undefined): Pick<GeneratorDiagnostic, 'file' | 'range'> {
  const document = documentOf(object);
  if (!object || !document || object.eIsProxy) return {};
  const { tree, displayName } = document;
  return { file: displayName, range: tree.lines.rangeOf(tree.nameSpan(object.element)) };
}

export function hasErrors(diagnostics: readonly GeneratorDiagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

export function describeProblem({ file, range, severity, code, message }: GeneratorDiagnostic): string {
  const position = range ? `:${range.start.line + 1}:${range.start.character + 1}` : '';
  return `${file === undefined ? '' : `${file}${position}: `}${severity}: ${message} [${code}]`;
}

export function summaryOf({ ok, files }: GenerationResult, folder: string, isCheck = false): string {
  if (files.length === 0 && !ok) return 'Nothing was generated.';
  if (isCheck) return `${folder} is ${ok ? 'up to date' : 'stale'}.`;
  const counts = ['created', 'updated', 'deleted', 'unchanged', 'kept'].flatMap((wanted) => {
    const count = files.filter(({ status }) => status === wanted).length;
    return count > 0 ? `${count} ${wanted === 'kept' ? 'left alone' : wanted}` : [];
  });
  return `${folder}: ${counts.join(', ') || 'the model has nothing for this target'}.`;
}
