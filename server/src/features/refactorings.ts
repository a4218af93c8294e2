import { requireEditable, type RefactoringOptions } from '../refactor/context.js';
import { PlanRefusal, type EditPlan } from '../refactor/edit-plan.js';
import { elementActionsAt, type ElementActionName } from '../refactor/element-actions.js';
import { formattingChanges } from '../refactor/format.js';
import { renameSiteAt, valueOf, XMI_ID, type RenameTarget } from '../refactor/rename-target.js';
import { rename, requireOwnPackage } from '../refactor/rename.js';
import { repairShifts, repairTitle } from '../refactor/repair-shifts.js';
import { shiftWarning } from '../refactor/shifts.js';
import { requireDocumentOf } from '../refactor/working-copy.js';
import { isSnapshot } from '../uri/buffer-uris.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Position, Range } from '../xml/line-index.js';
import { commandIn } from './closed-files.js';
import { editorEdit, refusalIn, textEditsOf, type EditorEdit, type TextEdit } from './editor-edit.js';
import {
  editorDiagnostic,
  modelAt,
  workspacesAround,
  type EditorDiagnostic,
  type EditorHost,
  type Model,
  type WorkControl,
} from './editor-host.js';

export type { ElementActionName };

/** Either its edit, or why it was refused. */
export type Outcome = { readonly edit: EditorEdit } | { readonly refusal: string };

/** The refactorings of the language service. One that is refused throws a `PlanRefusal`, unless it has an `Outcome`. */
export class Refactorings {
  constructor(private readonly host: EditorHost) {}

  format(uri: string): TextEdit[] | undefined {
    const document = this.#editable(uri)?.document;
    return document && textEditsOf({ document, changes: formattingChanges(document) });
  }

  prepareRename(uri: string, position: Position): { range: Range; placeholder: string } | undefined {
    const model = this.#editable(uri);
    const site = model && renameSiteAt(model.document, model.lines.offsetAt(position));
    if (!site) return undefined;
    requireOwnPackage(site.object);
    requireEditable(model.workspace, requireDocumentOf(site.object));
    return { range: model.lines.rangeOf(site.span), placeholder: valueOf(site) };
  }

  async rename(uri: string, position: Position, name: string, control: WorkControl): Promise<EditorEdit | undefined> {
    const model = this.#editable(uri);
    if (!model) return undefined;
    const { workspace, document, lines } = model;
    const site = renameSiteAt(document, lines.offsetAt(position));
    if (!site) throw new PlanRefusal('There is no name, key or ID here to rename.');
    const remedy = `Save your files, and ${renameCommand(workspace, site, name)}`;
    return this.#handOut(workspace, await rename(workspace, site, name, this.#options(workspace, control)), remedy);
  }

  /** What can be done with the element at a position. `offset` goes back to `runElementAction`. */
  elementActions(uri: string, position: Position): { name: ElementActionName; title: string; offset: number }[] {
    const model = this.#editable(uri);
    if (!model || model.isStandIn) return [];
    const offset = model.lines.offsetAt(position);
    return elementActionsAt(model.document, offset).flatMap(({ name, title }) => {
      const operation = name === 'extract' ? 'create' : name === 'inline' ? 'delete' : undefined;
      return operation && !this.host.supports(operation) ? [] : { name, title, offset };
    });
  }

  /** Undefined if the action is no longer on offer there. */
  async runElementAction(
    uri: string,
    name: string,
    offset: number,
    control: WorkControl,
  ): Promise<EditorEdit | undefined> {
    const model = this.#editable(uri);
    const action = model && elementActionsAt(model.document, offset).find((each) => each.name === name);
    if (!action) return undefined;
    const plan = await action.plan(model.workspace, this.#options(model.workspace, control));
    return this.#handOut(model.workspace, { ...plan, label: action.title });
  }

  /** The repair of references whose indexes the user's edits have shifted, if `isWanted` says so of their warning. */
  repairShifts(
    uri: string,
    isWanted: (warning: { code: string; range: Range }) => boolean,
  ): (Outcome & { title: string; diagnostic: EditorDiagnostic }) | undefined {
    const model = this.#editable(uri);
    if (!model) return undefined;
    const { workspace, document } = model;
    const shifts = this.host.shifts.shiftsIn(uri);
    const [warning] = shiftWarning(workspace, document, shifts);
    if (!warning || !isWanted(warning)) return undefined;
    const offer = { title: repairTitle(shifts), diagnostic: editorDiagnostic(this.host, workspace, warning) };
    try {
      return { ...offer, edit: this.#handOut(workspace, repairShifts(workspace, shifts)) };
    } catch (error) {
      return { ...offer, ...refusalIn(error) };
    }
  }

  #editable(uri: string): Model | undefined {
    const model = modelAt(this.host, uri);
    return model && !isSnapshot(model.document.uri) ? model : undefined;
  }

  #options(workspace: Workspace, { signal, onProgress }: WorkControl): RefactoringOptions {
    return { neighbours: workspacesAround(this.host, workspace).slice(1), signal, onProgress };
  }

  /** When these edits come back from the editor, they must not be taken for the user's. */
  #handOut(workspace: Workspace, plan: EditPlan, remedy?: string): EditorEdit {
    const edit = editorEdit(this.host, workspace, plan, remedy);
    this.host.shifts.expect(plan);
    return edit;
  }
}

function renameCommand(workspace: Workspace, { object, property }: RenameTarget, name: string): string {
  const { displayName, navigator } = requireDocumentOf(object);
  const options = property === XMI_ID ? ['--id'] : property === 'name' ? [] : ['--feature', property];
  return commandIn(workspace, 'rename', `${displayName}#${navigator.fragmentOf(object)}`, name, ...options);
}
