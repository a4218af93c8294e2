// Splits the diagnosis of an open document whose surroundings have changed, so that requests get in between.
import { linkProblems } from '../resource/link/link-problems.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import type { Session } from './session.js';

/** A smaller document is checked in a few milliseconds. */
const MANY_REFERENCES = 2000;

/** Those that were loaded once. Some other places that it names are never read. */
function unloadedTargetsOf({ links, resourceSet }: LoadedDocument): URI[] {
  const found = [...links.locations.values()].filter(({ kind }) => kind === 'found');
  return found.map(({ uri }) => uri).filter((uri) => resourceSet.resourceAt(uri)?.isLoaded === false);
}

/** Each step only fills a cache and holds no document, so any change may come between two of them. */
export function* prepareDiagnosis(session: Session, clientURI: string): Generator<void> {
  const withDocument = <T>(read: (document: LoadedDocument) => T): T | undefined => {
    const uri = session.openDocuments.get(clientURI)?.uri;
    return uri && session.workspaceOf(uri).visit(uri, read);
  };
  const open = session.openDocuments.get(clientURI);
  // After a change to the layout, this scans the workspace.
  if (!open || !session.workspaceOf(open.uri).isModel(open.uri)) return;
  yield;
  const targets = withDocument(unloadedTargetsOf) ?? [];
  yield;
  for (const target of targets) {
    withDocument(({ resourceSet }) => resourceSet.documentAt(target));
    yield;
  }
  withDocument((document) => {
    // The references that are sound get a mark, and are skipped the next time.
    if (document.referenceList.count >= MANY_REFERENCES && document.damage.length === 0) linkProblems(document);
  });
  yield;
}
