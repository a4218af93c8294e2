import { quote } from '../base/wording.js';
import { describeObject } from '../model/label.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import { DOCUMENT } from '../xml/xml-tree.js';
import type { Workspace } from '../workspace/workspace.js';
import { RefactoringContext, type RefactoringOptions } from './context.js';
import { deleteElement } from './delete.js';
import type { EditPlan } from './edit-plan.js';
import {
  extractElement,
  extractionObstacle,
  extractionTarget,
  holdsChild,
  inlineElement,
  moveElement,
  siblingsOf,
} from './restructure.js';

export type ElementActionName = 'moveUp' | 'moveDown' | 'extract' | 'inline' | 'delete';

export interface ElementAction {
  readonly name: ElementActionName;
  readonly title: string;
  /** Works out its edits, which may take long. */
  plan(workspace: Workspace, options?: RefactoringOptions): Promise<EditPlan>;
}

function action(
  name: ElementActionName,
  title: string,
  work: (context: RefactoringContext) => Promise<EditPlan>,
): ElementAction {
  return { name, title, plan: (workspace, options = {}) => RefactoringContext.run(workspace, options, work) };
}

/** A selection of whole lines starts in the indentation, and means the tag after it. */
export function skipIndentation({ tree }: LoadedDocument, offset: number): number {
  return offset + (/^[ \t]*(?=<[^/])/.exec(tree.text.slice(offset, offset + 200))?.[0].length ?? 0);
}

/** What can be done with the element in whose start tag the cursor is. It looks at no other document. */
export function elementActionsAt(document: LoadedDocument, offset: number): ElementAction[] {
  const { tree } = document;
  const start = skipIndentation(document, offset);
  const element = tree.elementAt(start);
  if (document.damage.length > 0 || element <= DOCUMENT || start > tree.startTagEnd[element]) return [];
  const { role } = document.shapeOf(element);
  const reference =
    role === Role.Reference
      ? document.referencesIn({ start: tree.start[element], end: tree.end[element] }).at(0)
      : document.referenceAt(start);
  if (reference && holdsChild(document, reference)) {
    const title = `Inline ${quote(document.documentPartOf(reference))}`;
    return [action('inline', title, (context) => inlineElement(context, document, reference))];
  }
  if (role !== Role.Object) return [];
  // What has an ID in an xmi:Extension can be a target, but is no part of the model.
  for (let at = element; at > DOCUMENT; at = tree.parent[at]) if (document.shapeOf(at).role === Role.Ignored) return [];

  const object = document.objectAt(element);
  const described = describeObject(object);
  const siblings = siblingsOf(object);
  const position = siblings.indexOf(object);
  const actions: ElementAction[] = [];
  if (position > 0)
    actions.push(action('moveUp', `Move ${described} up`, (context) => moveElement(context, object, -1)));
  if (position >= 0 && position < siblings.length - 1)
    actions.push(action('moveDown', `Move ${described} down`, (context) => moveElement(context, object, 1)));
  if (extractionObstacle(object) === undefined) {
    const title = `Extract ${described} to ${URI.decode(extractionTarget(object).lastSegment ?? '')}`;
    actions.push(action('extract', title, (context) => extractElement(context, object)));
  }
  if (object.eContainer ? object.eContainer.element !== DOCUMENT : siblings.length > 1)
    actions.push(
      action('delete', `Delete ${described} and the references to it`, (context) => deleteElement(context, object)),
    );
  return actions;
}
