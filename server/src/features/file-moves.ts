import { storedPath } from '../io/disk/file-identity.js';
import { isWithin, statOf } from '../io/disk/paths.js';
import { localPathOf } from '../io/uri-spelling.js';
import { OutdatedPlan, type EditPlan } from '../refactor/edit-plan.js';
import { followMoves } from '../refactor/follow-moves.js';
import { concernsModels, moveFiles, type FileMove, type MoveOptions } from '../refactor/move-files.js';
import { URI } from '../uri/uri.js';
import { isBuffer } from '../uri/buffer-uris.js';
import type { Workspace } from '../workspace/workspace.js';
import { commandIn } from './closed-files.js';
import { editorEdit, refusalIn, type EditorEdit } from './editor-edit.js';
import { completeIndexes, type EditorHost, type WorkControl } from './editor-host.js';
import type { Outcome } from './refactorings.js';

export type { FileMove };

const LABEL = 'Update references to moved files';

type Planned = Pick<EditPlan, 'edits' | 'mentions'>;
type Planner = (workspace: Workspace, options: MoveOptions) => Planned | Promise<Planned>;

function moveRemedy(workspace: Workspace, [{ from, to }, ...others]: readonly FileMove[]): string {
  const paths = [from, to].map((path) => workspace.displayName(URI.createFileURI(path)));
  return `Undo the move, and ${others.length > 0 ? 'for each file as for this one, ' : ''}${commandIn(workspace, 'move', ...paths)}`;
}

/** The edits that go with moves that the editor makes itself. Undefined means that there is nothing to do or to tell. */
export class FileMoves {
  constructor(private readonly host: EditorHost) {}

  /** It is too late if the editor has not waited for the answer. */
  async before(asked: readonly FileMove[], control: WorkControl): Promise<Outcome | 'too late' | undefined> {
    // After a rename from `a` to `A`, the disk gives the new spelling for the old one.
    const moves = asked.map(({ from, to }) => ({ from: storedPath(from) === to ? from : storedPath(from), to }));
    const workspaces = this.#workspacesFor(moves);
    const outcome = await this.#planEach(workspaces, moves, control, async (workspace, options) => {
      const skipsMentions = !moves.some((move) => concernsModels(workspace, move));
      return moveFiles(workspace, moves, { ...options, skipsMentions });
    });
    if (moves.some(({ from, to }) => !statOf(from) && statOf(to))) return 'too late';
    if (!outcome || 'edit' in outcome) return outcome;
    return moves.some((move) => workspaces.some((each) => concernsModels(each, move))) ? outcome : undefined;
  }

  /** `steps` are the moves that have been made, in their order. The workspaces must know of the files' changes. */
  after(steps: readonly FileMove[][], control: WorkControl): Promise<Outcome | undefined> {
    const workspaces = this.#workspacesFor(steps.flat());
    return this.#planEach(workspaces, steps.flat(), control, (workspace, options) => ({
      edits: followMoves(workspace, steps, options),
    }));
  }

  /** An href may lead into what moves from any of the editor's folders. */
  #workspacesFor(moves: readonly FileMove[]): Workspace[] {
    const { workspaces } = this.host;
    const homes = moves.map(({ from }) => workspaces.of(URI.createFileURI(from)));
    return homes.length === 0 ? [] : [...new Set([...homes, ...workspaces.folders])];
  }

  /** Each workspace edits its own files, and sees all the moves. If one refuses, nothing is edited. */
  async #planEach(
    workspaces: Workspace[],
    moves: readonly FileMove[],
    control: WorkControl,
    plan: Planner,
  ): Promise<Outcome | undefined> {
    await completeIndexes(workspaces, control.signal);
    const innermostFirst = workspaces.toSorted((a, b) => b.root.length - a.root.length);
    const parts: EditorEdit[] = [];
    try {
      for (const workspace of workspaces) {
        const isForeign = (uri: URI): boolean => {
          const path = localPathOf(uri);
          const owner = path === undefined ? undefined : innermostFirst.find(({ root }) => isWithin(root, path));
          return (owner ?? (isBuffer(uri) ? this.host.workspaces.of(uri) : workspace)) !== workspace;
        };
        const { edits, mentions } = await plan(workspace, { ...control, isForeign });
        parts.push(editorEdit(this.host, workspace, { label: LABEL, edits, mentions }, moveRemedy(workspace, moves)));
      }
    } catch (error) {
      if (error instanceof OutdatedPlan) throw error;
      return refusalIn(error);
    }
    const [texts, mentions] = [parts.flatMap((part) => part.texts), parts.flatMap((part) => part.mentions)];
    return texts.length + mentions.length === 0 ? undefined : { edit: { ...parts[0], texts, mentions } };
  }
}
