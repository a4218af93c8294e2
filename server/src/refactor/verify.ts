// Reads a plan's texts back and compares them with today's, so that a bug in a refactoring ends in a refusal.
import { quote } from '../base/wording.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import type { DocumentRecord } from '../workspace/index/document-record.js';
import { IncomingPaths } from './bystanders.js';
import type { RefactoringContext } from './context.js';
import { PlanRefusal } from './edit-plan.js';
import type { Rehearsal } from './rehearsal.js';
import { IN_PLACE, type Relocation } from './relocation.js';
import { ObjectComparison } from './verify-objects.js';
import { placeOf, ReferenceComparison } from './verify-references.js';

/** What is wrong with a document apart from its references, by kind. */
function problemsOf(document: LoadedDocument): { kind: string; start: number; message: string }[] {
  const { damage, binding } = document;
  const unknown = [...binding.types.packages].filter(([, found]) => !found);
  return [
    ...[...damage, ...binding.problems].map(({ code, start, message }) => ({ kind: code, start, message })),
    ...unknown.map(([nsURI]) => ({
      kind: `package ${nsURI}`,
      start: 0,
      message: `Nothing would declare ${quote(nsURI)}.`,
    })),
  ];
}

export interface Verification {
  readonly rehearsal: Rehearsal;
  /** Those that change, those that lead into them, and the instances of a changed metamodel. */
  readonly documents: readonly URI[];
  /** Documents that are read as before. Only their paths are followed, as the index has them. */
  readonly bystanders: readonly DocumentRecord[];
  readonly created: readonly URI[];
  readonly deleted: readonly URI[];
  /** The documents in which elements come, go or move. */
  readonly restructured: readonly URI[];
  readonly relocate: Relocation;
  readonly changesMetamodel: boolean;
  /** Whether every object keeps its ID. */
  readonly keepsIds: boolean;
  /** Sees each compared document as it is today, while it is loaded. */
  readonly onVisit: (document: LoadedDocument) => void;
}

/** Refuses unless no document gains a problem, and objects and references stay as they are, less what is deleted. */
export async function verify(context: RefactoringContext, verification: Verification): Promise<void> {
  const { rehearsal, documents, bystanders, created, deleted } = verification;
  const { restructured, relocate, changesMetamodel, keepsIds } = verification;
  const { workspace } = context;
  const references = new ReferenceComparison();
  const objects = new ObjectComparison(rehearsal, relocate);
  const isIn = (uris: readonly URI[], uri: URI): boolean => uris.some((each) => each.equals(uri));
  /** How many problems of each kind may remain. They move with an extracted or inlined element. */
  const allowed = new Map<string, number>();
  const allow = (document: LoadedDocument): void => {
    if (created.length + deleted.length === 0) allowed.clear();
    for (const { kind } of problemsOf(document))
      allowed.set(kind, kind.startsWith('package') ? Infinity : (allowed.get(kind) ?? 0) + 1);
  };
  const requireNoNewProblem = (after: LoadedDocument): void => {
    for (const { kind, start, message } of problemsOf(after)) {
      const left = allowed.get(kind) ?? 0;
      if (left === 0) {
        const why = kind === 'ambiguous-package' ? 'It uses what this change takes away.' : message;
        throw new PlanRefusal(`${placeOf(after, start)} would no longer load: ${why}`);
      }
      allowed.set(kind, left - 1);
    }
  };
  const compare = (before: LoadedDocument, after: LoadedDocument): void => {
    allow(before);
    requireNoNewProblem(after);
    if (changesMetamodel) objects.compare(before, isIn(restructured, before.uri));
    if (relocate === IN_PLACE) references.addInPlace(before, after, keepsIds && !before.dialect?.computedIds);
    else {
      references.addBefore(before, relocate);
      references.addAfter(after);
    }
  };

  await context.visit(deleted, (before) => {
    allow(before);
    references.addBefore(before, relocate);
  });
  // A bystander is compared like any other document once one of its paths is seen to stray.
  const due = new Map(documents.filter((uri) => !isIn(deleted, uri)).map((uri) => [uri.toString(), uri]));
  const paths = new IncomingPaths(bystanders.filter(({ uri }) => !due.has(uri.toString())));
  const followPaths = (before: LoadedDocument, after: LoadedDocument): void => {
    for (const source of paths.sourcesOfStrays(before, after)) due.set(source.toString(), source);
  };
  for (const uri of paths.targets.filter((target) => !due.has(target.toString()))) {
    await context.pace();
    rehearsal.visitBoth(uri, followPaths);
  }
  let done = 0;
  for (const uri of due.values()) {
    context.onProgress?.(done++, due.size, 'Trying the change');
    await context.pace();
    const isTarget = workspace.index.indexer.store.linksInto(uri).some((link) => !keepsIds || link.paths.length > 0);
    const read = (before: LoadedDocument, after: LoadedDocument): void => {
      compare(before, after);
      followPaths(before, after);
      verification.onVisit(before);
    };
    rehearsal.visitBoth(uri, read, { once: !isTarget });
  }
  for (const uri of created) {
    const after = rehearsal.document(uri);
    requireNoNewProblem(after);
    references.addAfter(after);
  }
  references.requireSame(workspace, rehearsal, created.length);
}
