import { ROOT } from '../xml/xml-tree.js';
import { groupBy } from '../base/groups.js';
import { quote } from '../base/wording.js';
import { deleteObjects } from '../edit/deletion.js';
import type { EObject } from '../model/e-object.js';
import { isEcore, literalText } from '../model/ecore-objects.js';
import { describeObject, nameOf } from '../model/label.js';
import { Labels } from '../query/labels.js';
import { isXmiNamespace } from '../model/namespaces.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { RefactoringContext } from './context.js';
import { PlanRefusal, type EditPlan, type Note } from './edit-plan.js';
import { attributesOfEnum, instancesOf } from './instances.js';
import { MentionFinder } from './mention-finder.js';
import { idSearch, nameSearch } from './mentions.js';
import { deletionOf, remarksOn } from './orphans.js';
import { requireOwnPackage } from './rename.js';
import { holdsChild, withoutPathsTo } from './restructure.js';
import { noteAt, requireDocumentOf, WorkingCopy } from './working-copy.js';

/** Deletes an object with what it holds, what cannot stand without these, and the references to all of them. */
export async function deleteElement(context: RefactoringContext, object: EObject): Promise<EditPlan> {
  const document = requireDocumentOf(object);
  requireInOneFile(object);
  requireOwnPackage(object);
  const copy = await WorkingCopy.open(context, [document]);
  const deleted = copy.of(object);
  const { orphans, losses } = await deletionOf(copy, deleted);
  orphans.forEach(requireInOneFile);
  const emptied = emptiedFiles(orphans);
  for (const { uri } of emptied) copy.delete(uri);
  const { eContainer } = deleted;
  const attributes = eContainer && isEcore(deleted, 'EEnumLiteral') ? attributesOfEnum(copy, eContainer) : [];
  const defaulting = attributes.filter((each) => each.text('defaultValueLiteral') === literalText(deleted));

  const labels = new Labels();
  const noteOn = (orphan: EObject): Note => {
    const label = labels.of(orphan);
    return noteAt(orphan, `${orphan.eClass.name}${label ? ` ${quote(label)}` : ''} is deleted too.`);
  };
  const isDeclaration = isEcore(object, 'ENamedElement');
  const [name, id] = [nameOf(object), document.navigator.view.idOf(object)];
  return copy.plan({
    label: `Delete ${describeObject(object)} from ${document.displayName}`,
    mutate() {
      deleteObjects([deleted, ...orphans]);
      for (const attribute of defaulting) attribute.eUnset('defaultValueLiteral');
    },
    edits: emptied.flatMap(({ uri }) => copy.documents.map((each) => withoutPathsTo(each, uri))),
    instances: instancesOf(context, object),
    wouldAffect: () => isDeclaration && !isEcore(object, 'EOperation') && !isEcore(object, 'EParameter'),
    consequences: [
      ...orphans.map(noteOn),
      ...defaulting.map((each) => noteAt(each, `${describeObject(each)} no longer declares a default.`)),
    ],
    finder: new MentionFinder(context, [
      ...(name && !isEcore(object, 'EAnnotation') ? [nameSearch(name, isDeclaration)] : []),
      idSearch(id ?? '', document.uri),
    ]),
    remarks: remarksOn(losses),
  });
}

function requireInOneFile(object: EObject): void {
  const document = requireDocumentOf(object);
  const { start, end } = document.tree;
  const references = document.referencesIn({ start: start[object.element], end: end[object.element] });
  const split = references.find((each) => holdsChild(document, each));
  if (!split) return;
  const file = quote(document.documentPartOf(split));
  throw new PlanRefusal(
    `Part of ${describeObject(object)} is stored in ${file}, which would be left over. Inline it first.`,
  );
}

/** The files that lose every root and go. XMI can hold no roots, and tools expect such a file to stay. */
function emptiedFiles(orphans: readonly EObject[]): LoadedDocument[] {
  const roots = groupBy(orphans, (orphan) => (orphan.eContainer ? undefined : requireDocumentOf(orphan)));
  const isXmi = ({ tree }: LoadedDocument): boolean => isXmiNamespace(tree.namespaceOf(ROOT, 'xmi') ?? '');
  return [...roots].flatMap(([document, gone]) =>
    gone.length === document.roots.length && !isXmi(document) ? document : [],
  );
}
