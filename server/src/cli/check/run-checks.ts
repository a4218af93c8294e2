import type { URI } from '../../uri/uri.js';
import { diagnoseDocument } from '../../workspace/diagnose.js';
import { release } from '../../workspace/resource-cache.js';
import type { Workspace } from '../../workspace/workspace.js';
import { crashFinding, findingIn } from './findings.js';
import type { CheckedDocument } from './report.js';

/** One result for each URI, in their order. `onProgress` is told how many are done. */
export function runChecks(
  workspace: Workspace,
  uris: readonly URI[],
  onProgress?: (done: number) => void,
): CheckedDocument[] {
  return uris.map((uri, index) => {
    const checked = checkDocument(workspace, uri);
    onProgress?.(index + 1);
    return checked;
  });
}

function checkDocument(workspace: Workspace, uri: URI): CheckedDocument {
  const set = workspace.resourceSet;
  const wasLoaded = set.resourceAt(uri)?.isLoaded;
  const loadedBefore = set.loadedResources.size;
  try {
    const document = workspace.document(uri);
    const findings = diagnoseDocument(document, workspace.configuration).map((each) => findingIn(document, each));
    return { references: document.referenceList.count, findings };
  } catch (error) {
    return { references: 0, findings: [crashFinding(workspace.displayName(uri), error)] };
  } finally {
    if (!wasLoaded) release(set, uri);
    if (set.loadedResources.size > loadedBefore) workspace.trim();
  }
}
