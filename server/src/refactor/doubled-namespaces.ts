// Where several metamodels declare one namespace, a reader may pick the likeliest. A change needs proof.
import { memoize } from '../base/groups.js';
import { quote } from '../base/wording.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { ResourceSet } from '../resource/resource-set.js';
import type { URI } from '../uri/uri.js';
import { isEcoreFile } from '../workspace/layout/declared-namespaces.js';
import type { Workspace } from '../workspace/workspace.js';
import type { RefactoringContext } from './context.js';
import { PlanRefusal } from './edit-plan.js';

export interface MetamodelChange {
  readonly metamodel: URI;
  /** Whether the plan edits a document, which it takes for an instance. */
  isEdited(uri: URI): boolean;
  /** Whether a document that the plan takes for another metamodel's would be affected if it were this one's. */
  wouldBeAffected(uri: URI): boolean;
}

/** Refuses if a document that the change concerns may as well mean this metamodel as another. */
export async function requireClearMetamodel(context: RefactoringContext, change: MetamodelChange): Promise<void> {
  const { workspace, records } = context;
  const catalog = workspace.layout.packages;
  // The classes of a metamodel that builds on the changed one change with it.
  const changing = workspace.index.indexer.store.reaching([change.metamodel], ({ source }) =>
    isEcoreFile(source.toString()),
  );
  const changingKeys = new Set(changing.map(String));
  const isChanging = (uri: URI): boolean => changingKeys.has(uri.toString());
  for (const nsURI of new Set(changing.flatMap((uri) => catalog.namespacesOf(uri)))) {
    const declarers = catalog.declarersOf(nsURI);
    if (declarers.every(isChanging)) continue;
    const keys = new Set(declarers.map(String));
    const setWith = memoize((declarer: URI) => resourceSetWith(workspace, nsURI, declarer));
    for (const { uri, classSources, links } of records) {
      if (keys.has(uri.toString())) continue;
      if (!classSources.some((key) => keys.has(key)) && !links.some(({ target }) => keys.has(target))) continue;
      const contenders = catalog.contendersFor(nsURI, uri);
      const isClear = contenders.every((each) => isChanging(each) === isChanging(contenders[0]));
      // A document that does not fit its own project's metamodel is read with another's, which proves nothing.
      if (isClear && (isChanging(contenders[0]) || !classSources.some((key) => changingKeys.has(key)))) continue;
      await context.pace();
      const taken = workspace.visit(uri, (document) => metamodelByNamespace(document, nsURI));
      if (!taken || !(isChanging(taken) ? change.isEdited(uri) : change.wouldBeAffected(uri))) continue;
      const problems = contenders.map((contender) => (isClear ? 0 : problemCount(setWith(contender), uri)));
      const fitting = contenders.filter((_, index) => problems[index] === Math.min(...problems));
      const rival = fitting.find((each) => isChanging(each) !== isChanging(taken));
      if (!rival) continue;
      const [name, one, other] = [uri, taken, rival].map((each) => workspace.displayName(each));
      throw new PlanRefusal(
        `${name} uses the namespace ${quote(nsURI)}, which both ${one} and ${other} declare, and nothing shows which it means. Give it an xsi:schemaLocation, or list the unrelated files under "exclude" in the configuration.`,
      );
    }
  }
}

/** The metamodel that a document is read with, if it names it by the namespace alone. */
export function metamodelByNamespace(document: LoadedDocument, nsURI: string): URI | undefined {
  const { binding, links, references } = document;
  const used = binding.types.packages.get(nsURI)?.ePackage.definition?.eResource?.normalizedURI;
  if (!used) return links.documentParts.includes(nsURI) ? links.locate(nsURI).uri : undefined;
  const isLocated = references.some(
    (each) => each.form === 'schema-location' && links.locate(document.documentPartOf(each)).uri.equals(used),
  );
  return isLocated ? undefined : used;
}

function resourceSetWith(workspace: Workspace, nsURI: string, declarer: URI): ResourceSet {
  const set = workspace.createResourceSet();
  const catalog = workspace.layout.packages;
  set.packages.catalog = {
    hasParserFor: (extension) => catalog.hasParserFor(extension),
    isRegistered: (namespace) => catalog.isRegistered(namespace),
    rivals: () => [],
    namespaces: () => catalog.namespaces(),
    find: (namespace, near) => (namespace === nsURI ? { uri: declarer, legacy: false } : catalog.find(namespace, near)),
  };
  return set;
}

function problemCount(set: ResourceSet, uri: URI): number {
  const document = set.documentAt(uri);
  if (!document) return 0;
  const { binding, links, references } = document;
  const isBroken = references.filter((reference) => {
    const part = document.documentPartOf(reference);
    return part !== '' && links.locate(part).via === 'namespace' && !links.resolve(reference);
  });
  if (!document.isMetamodel) document.resource.unload();
  return binding.problems.length + isBroken.length;
}
