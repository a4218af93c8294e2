// Checks that a new name, key, ID or namespace is well-formed and free.
import { quote } from '../base/wording.js';
import type { EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';
import { describeObject } from '../model/label.js';
import { literalProblem } from '../model/literals/index.js';
import { QUALIFIED_NAME } from '../model/literals/xml-names.js';
import { EDataType } from '../model/metamodel.js';
import { parseStep, segmentsOf, withoutLabel } from '../resource/fragment/syntax.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import { isJavaIdentifier } from '../validation/ecore/java-names.js';
import { validateDocument } from '../validation/validate.js';
import type { Workspace } from '../workspace/workspace.js';
import { NONE } from '../xml/xml-tree.js';
import type { RefactoringContext } from './context.js';
import { PlanRefusal } from './edit-plan.js';
import { subclassesOf } from '../query/type-hierarchy.js';
import { requireDocumentOf } from './working-copy.js';
import { distinctURIs } from './referrers.js';
import type { Rehearsal } from './rehearsal.js';
import { valueOf, XMI_ID, type RenameTarget } from './rename-target.js';

/** The problems that show without trying the name out. `referrers` are of the target's own set. */
export function nameProblem(
  target: RenameTarget,
  name: string,
  referrers: readonly LoadedDocument[],
): string | undefined {
  const { object, property } = target;
  const document = requireDocumentOf(object);
  if (name.trim() === '') return 'The new name is empty.';
  if (/\p{Cc}|\p{Cs}|[\ufffe\uffff]/u.test(name))
    return `${JSON.stringify(name)} holds a character that no name can have.`;
  if (property === 'name' && isEcore(object, 'ENamedElement') && !isJavaIdentifier(name))
    return `${quote(name)} is not a Java identifier, as a name in Ecore must be.`;
  if (property === 'name' && isEcore(object, 'EStructuralFeature') && /^(href|xmlns)$/.test(name))
    return `${quote(name)} has a meaning of its own in XMI, so documents could not hold the feature.`;
  if (property === 'nsURI' && isEcore(object, 'EPackage')) return namespaceProblem(document, name);
  const type = property === XMI_ID ? undefined : object.feature(property)?.eType;
  const illegal = type instanceof EDataType ? literalProblem(type, name) : undefined;
  const { isId, keys } = usageOf(target, referrers);
  return illegal ?? (isId ? idProblem(document, target, name) : undefined) ?? keyProblem(target, name, keys);
}

/** Whether the value is an ID, and which keys tell the object from its siblings. Without a metamodel, references show. */
function usageOf(target: RenameTarget, referrers: readonly LoadedDocument[]): { isId: boolean; keys: string[] } {
  const { object, property } = target;
  const home = requireDocumentOf(object);
  const feature = object.feature(property);
  const attribute = home.idAttributeOf(object.element);
  let isId =
    !feature || feature.iD || (attribute !== NONE && home.featureOfAttribute(object.element, attribute) === feature);
  let keys = object.eContainingFeature?.eKeys.map(({ name }) => name) ?? [];
  const value = valueOf(target);
  for (const document of feature?.inferred ? referrers : []) {
    for (const reference of document.references) {
      const fragment = document.fragmentOf(reference) ?? '';
      isId ||= withoutLabel(fragment) === value && document.links.resolve(reference) === object;
      const segments = (fragment.includes(`${property}=`) && segmentsOf(fragment)) || [];
      const path =
        segments.length > 0 ? document.links.targetDocumentOf(reference)?.navigator.walk(segments) : undefined;
      const step = parseStep(segments[path?.indexOf(object) ?? -1] ?? '');
      if (step.kind === 'keys') keys = [...step.keys.keys()];
    }
  }
  return { isId, keys };
}

function idProblem(document: LoadedDocument, { object, property }: RenameTarget, id: string): string | undefined {
  // Real files have IDs that start with a digit, and EMF reads them.
  const isWellFormed =
    property === XMI_ID ? QUALIFIED_NAME.test(`_${id}`) && !id.includes(':') : !/[\s#%]|^\/|\?$/.test(id);
  if (!isWellFormed)
    return `${quote(id)} cannot be an ID, as a reference could not hold it. Use letters, digits, '_', '-' and '.'.`;
  const holder = document.navigator.view.objectById(id);
  return holder && holder !== object
    ? `${describeObject(holder)} in ${document.displayName} has the ID ${quote(id)} already.`
    : undefined;
}

function keyProblem({ object, property }: RenameTarget, value: string, keys: readonly string[]): string | undefined {
  const { eContainer, eContainingFeature: list } = object;

  if (!eContainer || !list || !keys.includes(property)) return undefined;
  const keyOf = (each: EObject, name: string): string => String(each.feature(name) && each.eGet(name));
  const clashes = (other: EObject): boolean =>
    other !== object &&
    !other.eIsProxy &&
    keys.every((name) => keyOf(other, name) === (name === property ? value : keyOf(object, name)));
  const rival = eContainer.objects(list.name).find(clashes);
  return rival && `${describeObject(rival)} in the same list has that ${keys.map(quote).join(' and ')} already.`;
}

function namespaceProblem({ resourceSet, uri }: LoadedDocument, nsURI: string): string | undefined {
  try {
    if (/\s/.test(nsURI) || URI.createURI(nsURI).hasFragment)
      return `${quote(nsURI)} cannot be a namespace: it holds a blank or '#'.`;
  } catch (error) {
    if (!(error instanceof URIError)) throw error;
    return `${quote(nsURI)} is not a URI: ${error.message}`;
  }
  const holder = resourceSet.packages.documentOf(nsURI, uri);
  return holder && `${resourceSet.displayName(holder.uri)} declares the namespace ${quote(nsURI)} already.`;
}

/** The metamodels in which the element's name can clash: its own, and for a member those of every subclass. */
export function clashScopeOf(workspace: Workspace, object: EObject): URI[] {
  if (!isEcore(object, 'ENamedElement')) return [];
  const owner = object.eContainer;
  const classes = new Set(owner && isEcore(owner, 'EClass') ? [owner] : []);
  for (const eClass of classes) for (const subclass of subclassesOf(workspace, eClass)) classes.add(subclass);
  return distinctURIs([object, ...classes].flatMap((each) => requireDocumentOf(each).uri));
}

/** Ecore's own constraints know every way in which names can clash. */
export async function requireNoClash(
  context: RefactoringContext,
  rehearsal: Rehearsal,
  scope: readonly URI[],
): Promise<void> {
  const { workspace } = context;
  const clashesIn = (document: LoadedDocument): { message: string }[] =>
    validateDocument(document).filter(({ code, severity }) => severity === 'error' && /^(unique|disjoint)-/.test(code));
  for (const uri of scope) {
    await context.pace();
    const after = clashesIn(rehearsal.document(uri));
    const before = after.length === 0 ? [] : clashesIn(workspace.document(uri)).map(({ message }) => message);
    if (after.length <= before.length) continue;
    const { message } = after.find((clash) => !before.includes(clash.message)) ?? after[0];
    throw new PlanRefusal(`The name would clash in ${workspace.displayName(uri)}: ${message}`);
  }
}
