// The commands that git's configuration gets. Git runs them in a POSIX shell, also on Windows.
import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { DRIVER } from './attributes.js';

/** Tells our commands from those that a user has written. */
export const SIGNATURE = 'emf-language-server has moved. Run its git-setup again.';

function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/**
 * By key. They name this installation, since a git client need not have the user's PATH. Should it go away, they fall
 * back to lines: git would take a driver that cannot start for a conflict, and leave ours without any markers.
 */
export function driverSettings(root: string): Record<string, string> {
  const [node, script] = [process.execPath, realpathSync(process.argv[1])].map((path) =>
    shellWord(path.replaceAll(sep, '/')),
  );
  const option = root === '' ? '' : ` --root=${shellWord(root)}`;
  const either = (ours: string, fallback: string): string =>
    `if test -x ${node} && test -f ${script}; then ${node} ${script} ${ours}; else echo '${SIGNATURE}' >&2; ${fallback}; fi`;
  // Git fills in what follows a `%`, so those in paths are doubled first.
  const merge = either(
    `merge${option} --path=\0P --marker-size=\0L \0O \0A \0B`,
    'git merge-file -L ours -L base -L theirs --marker-size=\0L \0A \0O \0B',
  );
  const diff = either(`diff${option} --git-driver -- "$@"`, 'git diff --no-index --no-ext-diff -- "$2" "$5"; true');
  return {
    [`merge.${DRIVER}.driver`]: merge.replaceAll('%', '%%').replaceAll('\0', '%'),
    [`diff.${DRIVER}.command`]: `run() { ${diff}; }; run`,
  };
}
