// A `uriMap` entry for a name that leads to no local file. It changes the configuration, so it is never safe.
import { quote } from '../../base/wording.js';
import { readDocumentText } from '../../resource/document-text.js';
import { unmappedPrefix } from '../../resource/link/location-problems.js';
import { applyChanges } from '../../resource/write/text-change.js';
import type { URI } from '../../uri/uri.js';
import { addUriMapEntry, CONFIGURATION_FILE } from '../../workspace/layout/configuration.js';
import { hasScheme } from '../../io/disk/paths.js';
import type { Workspace } from '../../workspace/workspace.js';
import { NarrowText } from '../../xml/narrow-text.js';
import { editOf, type EditPlan } from '../edit-plan.js';
import { searchFiles, sharedTail, stepsOf } from './file-search.js';
import { MOST_CHOICES, type Fix, type FixFinder } from './fix.js';
import { referencesByPart } from './reference-helpers.js';

/** The widest mapping that takes the URI to the file: of the whole prefix, else of a folder below, else of the URI alone. */
function mappingTo(workspace: Workspace, uri: URI, file: URI): { from: string; to: string } {
  const path = workspace.displayName(file).split('/');
  const prefix = unmappedPrefix(uri);
  const mappable = prefix.endsWith('/') ? stepsOf(uri.toString().slice(prefix.length)) : [];
  const shared = sharedTail(
    mappable,
    path.map((step) => step.normalize()),
  );
  const to = shared > 0 ? `${path.slice(0, -shared).join('/') || '.'}/` : path.join('/');
  const from = shared > 0 ? uri.toString().split('/').slice(0, -shared).join('/') + '/' : uri.toString();
  return { from, to: hasScheme(to) ? `./${to}` : to };
}

function planFor(workspace: Workspace, from: string, to: string): Omit<EditPlan, 'label'> {
  const { uriConverter, configurationURI: uri } = workspace;
  if (!uriConverter.exists(uri))
    return { edits: [], creations: [{ uri, text: applyChanges('', addUriMapEntry(undefined, from, to)) }] };
  const { text, format, problem, failure } = readDocumentText(uriConverter, uri);
  const document = { uri, format, tree: { narrowText: NarrowText.of(text) } };
  return { edits: problem || failure ? [] : [editOf(document, addUriMapEntry(text, from, to))] };
}

export const uriMapFixes: FixFinder = (context, document, { span }) => {
  const { workspace } = context;
  const reference = document.referenceAt(span.start);
  const part = reference ? document.documentPartOf(reference) : '';
  if (part === '' || context.wantsOnlySafe) return [];
  const { uri } = document.links.locate(part);
  const references = context.cached(referencesByPart, document).get(part) ?? [];
  const { candidates } = searchFiles(context, document, part, references);
  return candidates.slice(0, MOST_CHOICES).map((candidate): Fix => {
    const { from, to } = mappingTo(workspace, uri, candidate.uri);
    return {
      title: `Map ${quote(from)} to ${quote(to)} in ${CONFIGURATION_FILE}`,
      edit: (_editor, plan) => void (plan.other = planFor(workspace, from, to)),
    };
  });
};
