import { resolve } from 'node:path';
import { RequestError } from '../base/errors.js';
import { storedPath } from '../io/disk/file-identity.js';
import { describeObject } from '../model/label.js';
import { isBuiltin } from '../resource/builtin-documents.js';
import { documentOf } from '../resource/document-objects.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import type { GeneratorAdapter, GeneratorDiagnostic } from './adapter.js';
import { TARGETS, type Target } from './choices.js';
import { docsAdapter } from './docs.js';
import { editAdapter } from './edit/adapter.js';
import { javaAdapter } from './java/adapter.js';
import { Metamodel } from './metamodel.js';
import { OutputFolder } from './output/output-folder.js';
import { Pacer } from '../base/pacer.js';
import { hasErrors } from './report.js';
import type { GenerateOptions, GenerationResult } from './request.js';
import { Run } from './run.js';
import { typescriptAdapter } from './typescript/adapter.js';

const BUILT_IN: Record<Target, (metamodel: Metamodel) => GeneratorAdapter> = {
  typescript: typescriptAdapter,
  java: javaAdapter,
  edit: editAdapter,
  docs: docsAdapter,
};

/** Generates from a metamodel into a folder, all or nothing. It rejects only for a senseless request or an abort. */
export async function generate(workspace: Workspace, options: GenerateOptions): Promise<GenerationResult> {
  const { target, adapters = [], dependencies = true, signal, onProgress } = options;
  const pacer = new Pacer(signal);
  const model = typeof options.model === 'string' ? workspace.uriOf(options.model) : options.model;
  const metamodel = loadMetamodel(workspace, model);
  const packages = [...(dependencies && target !== 'edit' ? metamodel.packages : metamodel.ownPackages)];

  const errors: GeneratorDiagnostic[] = [];
  for (const document of new Set([metamodel.document, ...packages.map((each) => documentOf(each))])) {
    if (document && !isBuiltin(document.uri)) errors.push(...errorsIn(workspace, document.uri));
    await pacer.pace();
  }
  // A type that is missing for a known problem would be reported twice.
  const refusals = errors.length > 0 ? errors : metamodel.problems;
  if (refusals.length > 0) return { ok: false, files: [], diagnostics: refusals };
  if (packages.length === 0)
    throw new RequestError(`${metamodel.document.displayName} holds no EPackage. Give an .ecore or a .genmodel.`);

  const builtIn = TARGETS.filter((name) => name === target).map((name) => BUILT_IN[name](metamodel));
  const run = new Run(target, metamodel);
  run.plan([...builtIn, ...adapters], packages);
  if (builtIn.length + run.tasks.length + run.diagnostics.length === 0)
    throw new RequestError(`No adapter serves the target '${target}'. The built-in ones are ${TARGETS.join(', ')}.`);
  await run.execute((done, total, object) => {
    onProgress?.({ done, total, subject: describeObject(object) });
    return pacer.pace();
  });
  if (hasErrors(run.diagnostics)) return { ok: false, files: [], diagnostics: run.diagnostics };

  const folder = new OutputFolder(
    workspace,
    storedPath(resolve(workspace.root, options.out)),
    metamodel.document.uri,
    options,
  );
  const { files, diagnostics } = folder.update(run.output);
  const isStale = options.check && files.some(({ status }) => status !== 'unchanged');
  return { ok: !isStale && !hasErrors(diagnostics), files, diagnostics: [...run.diagnostics, ...diagnostics] };
}

/** In a set of its own, whose objects outlive edits and the trimming of the workspace's cache. */
function loadMetamodel(workspace: Workspace, model: URI): Metamodel {
  const set = workspace.createResourceSet();
  const uri = set.normalize(model);
  const name = workspace.displayName(uri);
  if (!isBuiltin(uri) && !set.uriConverter.exists(uri)) throw new RequestError(`There is no file ${name}.`);
  const document = workspace.isModel(uri) ? set.documentAt(uri) : undefined;
  if (!document) throw new RequestError(`${name} is not an EMF model. Give an .ecore or a .genmodel.`);
  return new Metamodel(document);
}

function errorsIn(workspace: Workspace, uri: URI): GeneratorDiagnostic[] {
  const file = workspace.displayName(uri);
  return workspace
    .diagnose(uri)
    .filter(({ severity }) => severity === 'error')
    .map(({ severity, code, message, range }) => ({ severity, code, message, file, range }));
}
