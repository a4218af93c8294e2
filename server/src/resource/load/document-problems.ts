// The problems that a document has by itself, wherever its references lead.
import { quote } from '../../base/wording.js';
import { dialectOfNamespace, isOutdatedRoot } from '../../dialects/dialects.js';
import { migrationHistoryOf } from '../../dialects/edapt.js';
import { GENERATED_ID } from '../../model/identifiers.js';
import { DOCUMENT, NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';
import { excused, MOST_PROBLEMS, type LocatedProblem } from '../diagnostic.js';
import { documentOf } from '../document-objects.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { DuplicateId } from './id-table.js';

export function documentProblems(document: LoadedDocument): LocatedProblem[] {
  // In damaged text the model's problems would mostly be echoes of the damage.
  if (document.isDamaged) return [...document.damage];
  return [...document.damage, ...modelProblems(document), ...unknownPackages(document), ...duplicateIds(document)];
}

/** Whether it is read with a later version of its metamodel, and a history says how to get there. */
function awaitsMigration({ binding, resourceSet }: LoadedDocument): boolean {
  return [...binding.types.packages].some(([namespace, found]) => {
    const home = found?.ePackage.nsURI === namespace ? undefined : documentOf(found?.ePackage.definition);
    return home !== undefined && resourceSet.uriConverter.exists(migrationHistoryOf(home.uri));
  });
}

function modelProblems(document: LoadedDocument): readonly LocatedProblem[] {
  const { isLegacy, roots, binding, dialect, resourceSet, uri } = document;
  if (isLegacy || binding.problems.length === 0) return [];
  const isOutdated = roots.some(isOutdatedRoot) || awaitsMigration(document);
  const excuseFor = ({ code }: LocatedProblem): string | undefined => {
    if (isOutdated) return 'The file has an old format, which its tool may migrate.';
    if (code !== 'unknown-feature') return undefined;
    const isKept =
      dialect?.keepsUnknownFeatures || resourceSet.packages.catalog?.keepsUnknownFeatures?.(uri.fileExtension ?? '');
    return isKept ? 'Its editor keeps what it does not know.' : undefined;
  };
  return binding.problems.map((problem) => excused(problem, excuseFor(problem)));
}

/** Where a namespace is first declared; the root's name if it never is. */
export function declarationOf(tree: XmlTree, namespace: string): Span {
  for (let attribute = 0; namespace !== '' && attribute < tree.attributeCount; attribute++) {
    const name = tree.attributeName(attribute);
    if ((name === 'xmlns' || name.startsWith('xmlns:')) && tree.shortValue(attribute) === namespace)
      return tree.valueSpan(attribute);
  }
  return tree.nameSpan(DOCUMENT + 1);
}

/** The namespace with its version taken out. */
function withoutVersion(namespace: string): string {
  return namespace.replace(/\d+(\.\d+)*/g, '*');
}

/** The known namespaces that differ from this one in their version only. */
export function otherVersionsOf(document: LoadedDocument, namespace: string): string[] {
  const pattern = withoutVersion(namespace);
  if (pattern === namespace) return [];
  const stem = pattern.slice(0, pattern.indexOf('*'));
  const known = document.resourceSet.packages.namespaces().filter((other) => other.startsWith(stem));
  return known.filter((other) => other !== namespace && withoutVersion(other) === pattern);
}

function unknownPackages(document: LoadedDocument): LocatedProblem[] {
  if (document.dialect?.metamodel !== undefined || document.binding.hasOwnReader) return [];
  const unknown = [...document.binding.types.packages].filter(([, found]) => !found);
  return unknown.map(([namespace]) => {
    const versions = otherVersionsOf(document, namespace);
    const what = namespace === '' ? 'the elements without a namespace' : quote(namespace);
    const tool = dialectOfNamespace(namespace)?.name;
    const bundle = tool === undefined ? 'its plug-in' : `an installation that has ${tool}`;
    const remedy = `its .ecore file to the workspace, or ${bundle} to "bundles" in emf.config.json.`;
    const advice =
      versions.length > 0
        ? `The workspace has another version, ${versions.map(quote).join(' and ')}: migrate the document, or add ${remedy}`
        : `Add ${remedy}`;
    const message = `No metamodel was found for ${what}, so only references are checked. ${advice}`;
    return { code: 'unknown-package', message, ...declarationOf(document.tree, namespace) };
  });
}

/** EMF writes a path only to an object without an ID. So if one leads to an object with an `id`, that is plain data. */
function hasPathToId(document: LoadedDocument): boolean {
  return document.references.some((reference) => {
    const isOwnPath = document.documentPartOf(reference) === '' && document.fragmentOf(reference)?.includes('/@');
    const target = isOwnPath ? document.links.resolve(reference) : undefined;
    return documentOf(target) === document && document.idAttributeOf(target!.element) !== NONE;
  });
}

function duplicateIds(document: LoadedDocument): LocatedProblem[] {
  const { xmiIds, attributeIds } = document.binding;
  // Without a metamodel, an `id` may be a plain attribute whose values repeat, above all beside an `xmi:id`.
  let areIdsData: boolean | undefined;
  const isSure = ({ id, span }: DuplicateId): boolean => {
    const element = document.tree.elementAt(span.start);
    if (!document.shapeOf(element).eClass?.incomplete) return true;
    if (!GENERATED_ID.test(id) || document.objects.xmiIdOf(element) !== undefined) return false;
    return !(areIdsData ??= hasPathToId(document));
  };
  const duplicates = [...xmiIds.duplicates, ...attributeIds.duplicates.filter(isSure)].slice(0, MOST_PROBLEMS + 1);
  return duplicates.map(({ id, span, earlier }) => ({
    code: 'duplicate-id',
    message: `The ID ${quote(id)} is used twice in this document, so references can reach only one of the objects. Give this one a new ID.`,
    ...span,
    related: [{ ...earlier, message: 'The same ID.' }],
  }));
}
