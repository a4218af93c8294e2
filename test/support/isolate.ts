// Import this to keep a test, and the processes that it starts, out of the user's own cache and history.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const home = mkdtempSync(join(tmpdir(), 'emf-ls-home-'));
process.env.EMF_LS_CACHE_DIR = join(home, 'cache');
process.env.EMF_LS_STATE_DIR = join(home, 'state');
process.on('exit', () => rmSync(home, { recursive: true, force: true }));
