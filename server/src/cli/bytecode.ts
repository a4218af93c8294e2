// Runs the bundle from bytecode that the build has made. That spares every start the compiling.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

type Require = (id: string) => unknown;
type Chunk = (exports: object, require: Require, module: object, filename: string, folder: string) => void;

/** V8 takes bytecode only under the flags that it was made with, so these hold for the build too. */
const FLAGS = [
  // V8 lets garbage pile up to several times what is alive, which is hundreds of megabytes on a large workspace.
  '--heap-growing-percent=60',
  // With its usual appetite for inlining, the optimizer needs as long as the whole check, and is done too late to help.
  '--max-inlined-bytecode-size-cumulative=150',
  // V8 would throw away the bytecode of what has not run for a while, and compile it again.
  '--no-flush-bytecode',
];

/** Any other Node finds no bytecode, and compiles the source as usual. */
function bytecodePathOf(file: string): string {
  return join(
    dirname(file),
    `v8-${process.versions.v8}-${process.version}-${process.platform}-${process.arch}`,
    basename(file, '.js'),
  );
}

function compile(filename: string, cachedData?: Buffer): Script {
  const code = readFileSync(filename).toString('latin1');
  const source = `(function (exports, require, module, __filename, __dirname) {${code}\n})`;
  return new Script(source, { filename, cachedData });
}

/** Runs a CommonJS file, and those beside it as it requires them. */
export function runBundle(entry: string): void {
  const folder = dirname(entry);
  const requireFromNode = createRequire(entry);
  // Node's own modules come with bytecode too, which is void once a flag has changed.
  for (const name of ['child_process', 'os', 'timers/promises', 'worker_threads']) requireFromNode(`node:${name}`);
  for (const flag of FLAGS) setFlagsFromString(flag);
  const modules = new Map<string, { exports: object }>();
  const load = (file: string): object => {
    let module = modules.get(file);
    if (module) return module.exports;
    modules.set(file, (module = { exports: {} }));
    const bytecode = bytecodePathOf(file);
    const chunk = compile(file, existsSync(bytecode) ? readFileSync(bytecode) : undefined).runInThisContext() as Chunk;
    chunk(module.exports, requireChunk, module, file, folder);
    return module.exports;
  };
  const requireChunk: Require = (id) => (id.startsWith('./') ? load(join(folder, id)) : requireFromNode(id));
  load(entry);
}

/** For the build. */
export function saveBytecode(files: readonly string[]): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
  for (const file of files) {
    setFlagsFromString('--no-lazy');
    const script = compile(file);
    setFlagsFromString('--lazy');
    mkdirSync(dirname(bytecodePathOf(file)), { recursive: true });
    writeFileSync(bytecodePathOf(file), script.createCachedData());
  }
}
