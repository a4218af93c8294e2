import { join } from 'node:path';
import { cachedBuild, npm } from '../workbench/cached-build.js';

/** The folder of the built application. */
export function builtTheia(): string {
  return cachedBuild('theia', join(import.meta.dirname, 'app'), (app) => {
    // The backend needs only one addon compiled.
    npm(join(app, 'node_modules', 'drivelist'), 'exec', '--no', '--call', 'node-gyp rebuild');
    npm(app, 'exec', '--no', '--call', 'theia build --mode development');
  });
}
