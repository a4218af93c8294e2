import { quote } from '../base/wording.js';
import { builtinPackage } from '../model/builtin/index.js';
import type { EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';
import { describeObject } from '../model/label.js';
import { parseLiteral } from '../model/literals/index.js';
import { EDataType } from '../model/metamodel.js';
import { asNamedObject } from '../query/names-in-strings.js';
import type { Workspace } from '../workspace/workspace.js';
import { RefactoringContext, type RefactoringOptions } from './context.js';
import { PlanRefusal, type EditPlan } from './edit-plan.js';
import { MentionFinder } from './mention-finder.js';
import { idSearch, isDistinctiveId, nameSearch } from './mentions.js';
import { mayMention } from './referrers.js';
import { NameMigration } from './migrate-names.js';
import { NamespaceMigration } from './migrate-namespace.js';
import type { Migration } from './migration.js';
import { requireDocumentOf, WorkingCopy } from './working-copy.js';
import { clashScopeOf, nameProblem, requireNoClash } from './name-checks.js';
import { valueOf, XMI_ID, type RenameTarget } from './rename-target.js';
import { stringNameMigration } from './names-in-strings.js';

/** Changes a name, key, ID, literal or namespace, with all the text that goes by it. */
export function rename(
  workspace: Workspace,
  target: RenameTarget,
  name: string,
  options: RefactoringOptions = {},
): Promise<EditPlan> {
  return RefactoringContext.run(workspace, options, async (context) => {
    const { object, property } = target;
    const document = requireDocumentOf(object);
    const old = valueOf(target);
    const label = `Rename ${quote(old)} to ${quote(name)} in ${document.displayName}`;
    if (name === old) return { label, edits: [] };
    requireOwnPackage(object);
    const properties = propertiesOf(target);
    const migration = old === '' ? undefined : migrationOf(object, properties, old, name);
    const isId = document.navigator.view.idOf(object) === old;
    const searches = isId ? [idSearch(old, document.uri)] : [];
    if (!isId || !isDistinctiveId(old)) searches.push(nameSearch(old, isEcore(object, 'ENamedElement')));
    const finder = new MentionFinder(context, searches);
    context.onIndexed((each, record) => {
      finder.look(each);
      return migration?.expects?.(each, record) ?? false;
    });

    const copy = await WorkingCopy.open(context, [document], old);
    const renamed = copy.of(object);
    const problem = nameProblem({ ...target, object: renamed }, name, copy.documents);
    if (problem !== undefined) throw new PlanRefusal(problem);
    const named = property === 'name' ? asNamedObject(object) : undefined;
    const scope = clashScopeOf(workspace, object);
    return copy.plan({
      label,
      mutate: () => properties.forEach((each) => setLiteral(renamed, each, name)),
      migrations: [migration ?? [], named ? stringNameMigration(named, name) : []].flat(),
      isInPlace: true,
      keepsIds: isEcore(object, 'EStructuralFeature') && property === 'name',
      wouldAffect: (uri) => migration !== undefined && mayMention(context.textOf(uri), old),
      check: (rehearsal) => requireNoClash(context, rehearsal, scope),
      finder,
    });
  });
}

/** A copy of Ecore in the workspace does not decide how documents are read. */
export function requireOwnPackage(object: EObject): void {
  let ePackage: EObject | undefined = isEcore(object, 'ENamedElement') ? object : undefined;
  while (ePackage && !isEcore(ePackage, 'EPackage')) ePackage = ePackage.eContainer;
  const nsURI = ePackage?.text('nsURI') ?? '';
  if (builtinPackage(nsURI))
    throw new PlanRefusal(
      `${describeObject(object)} belongs to ${quote(nsURI)}, which is built into EMF and cannot change.`,
    );
}

/** A literal that only repeats its name is the same thing to the user. */
function propertiesOf({ object, property }: RenameTarget): string[] {
  const both = ['name', 'literal'];
  const repeats =
    isEcore(object, 'EEnumLiteral') && both.includes(property) && object.text('name') === object.text('literal');
  return repeats ? both : [property];
}

function migrationOf(object: EObject, properties: readonly string[], old: string, name: string): Migration | undefined {
  const document = requireDocumentOf(object);
  if (isEcore(object, 'EPackage'))
    return properties.includes('nsURI') ? new NamespaceMigration(document, object, old, name) : undefined;
  const written = isEcore(object, 'EEnumLiteral') && object.text('literal') !== undefined ? 'literal' : 'name';
  const isSpelt = ['EClassifier', 'EStructuralFeature', 'EEnumLiteral'].some((each) => isEcore(object, each));
  return isSpelt && properties.includes(written) ? new NameMigration(document, object, old, name) : undefined;
}

function setLiteral(object: EObject, property: string, literal: string): void {
  if (property === XMI_ID) return void (object.xmiId = literal);
  const { eType } = object.requireFeature(property);
  object.eSet(property, parseLiteral(eType instanceof EDataType ? eType : undefined, literal));
}
