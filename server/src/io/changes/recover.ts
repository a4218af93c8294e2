import { resolve } from 'node:path';
import { unlessThrown } from '../../base/errors.js';
import { landingPlace } from './atomic-write.js';
import { isWithin } from '../disk/paths.js';
import { ChangeRecord } from './change-record.js';
import { abandonedJournals, claimJournal } from './open-records.js';
import { rollBack } from './roll-back.js';
import { messageOf } from '../io-error.js';

/** What became of a change whose process was killed. */
export interface Recovery {
  readonly label: string;
  /** For the user. */
  readonly message: string;
  /** The paths that were changed after the crash, and left as they are. */
  readonly kept: readonly string[];
}

/** Undoes the half-made changes that ended processes left in or around a root. Never throws. */
export function recover(root: string): Recovery[] {
  // No change can have begun with a state folder that is out of reach.
  const journals = unlessThrown(abandonedJournals) ?? [];
  return journals.flatMap((folder) => {
    try {
      return recoverJournal(folder, landingPlace(resolve(root))) ?? [];
    } catch (error) {
      const message = `An interrupted change could not be undone: ${messageOf(error)}. Its journal is kept beside ${folder}, and the next start tries again.`;
      return { label: '', message, kept: [] };
    }
  });
}

function recoverJournal(folder: string, root: string): Recovery | undefined {
  const header = ChangeRecord.open(folder)?.header;
  if (!header) return void ChangeRecord.remove(folder);
  if (!isWithin(root, header.root) && !isWithin(header.root, root)) return undefined;
  const journal = claimJournal(folder);
  if (!journal) return undefined;
  const { label } = header;
  const kept = rollBack(journal);
  const rest =
    kept.length > 0 ? ` Left alone, as changed since: ${kept.join(', ')}. The history has what they held before.` : '';
  return { label, message: `The change "${label}" was interrupted and has been undone.${rest}`, kept };
}
