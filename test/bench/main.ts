// Prints the table of docs/performance.md. Name parts to run only those: npm run bench -- check editor
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { BIN } from '../support/command.js';
import { SHARED, unpackWorkspace } from '../support/shared.js';
import { tempFolder } from '../support/temp-folder.js';
import { dense } from './dense.js';
import { measureEdits, measureIndexing, measureSession, measureTyping, referencesIn } from './editing.js';
import { CORNERS, cornerWorkspace, largeDocument, largeFork, withAndWithoutJars } from './generated.js';
import { measureCheck, measureProcess, medians, repeat, row, RUNS, size, time } from './measure.js';
import { renames } from './rename.js';
import { waits } from './waits.js';

const capella = unpackWorkspace('capella');
const FEW_RUNS = Math.min(RUNS, 3);
const oracle = (...args) => measureProcess(capella, join(SHARED, 'oracle/emf-oracle'), ...args);
const fraction = (ours, theirs) => `1/${(theirs / ours).toFixed(1)}`;

const PARTS = {
  check() {
    // The oracle compiles itself on its first run.
    oracle('load', tempFolder({}));
    const pairs = Array.from({ length: RUNS }, () => [measureCheck(capella), oracle('load', '.', '--validate')]);
    const [ours, emf] = [0, 1].map((side) =>
      medians(pairs.map((pair) => ({ ms: pair[side].ms, megabytes: pair[side].megabytes }))),
    );
    row('`check` on `capella`', time(ours.ms), time(emf.ms), `${(emf.ms / ours.ms).toFixed(1)} times as fast`);
    row('Its peak memory', size(ours.megabytes), size(emf.megabytes), fraction(ours.megabytes, emf.megabytes));
  },

  async since() {
    const root = tempFolder({});
    cpSync(capella, root, { recursive: true });
    const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.org'];
    for (const command of ['init -q', 'add -A', 'commit -q -m all'])
      execFileSync('git', [...identity, ...command.split(' ')], { cwd: root });
    const [{ file }] = referencesIn('/testPie.capella');
    const path = join(root, file);
    writeFileSync(path, readFileSync(path, 'utf8').replace(' name="', ' name="Changed '));
    const { full, since } = await repeat(RUNS, () => {
      const { ms, documents } = measureCheck(root, '--since', 'HEAD');
      if (documents === 0) throw new Error('The change went unseen.');
      return { full: measureCheck(root).ms, since: ms };
    });
    row('`check --since` after one file changed', time(since), '', `${fraction(since, full)} of a full \`check\``);
  },

  async editor() {
    const references = referencesIn('/CreateRule_Scenario.aird');
    // The two take turns, as the machine's speed drifts.
    const ours = await repeat(RUNS, async () => ({
      emf: oracle('load', '.').ms,
      ...(await measureSession(capella, references)),
    }));
    const emf = { ms: ours.emf };
    row(
      'Server start to the first right definition in a 4 MB file',
      time(ours.firstDefinition),
      time(emf.ms),
      fraction(ours.firstDefinition, emf.ms),
    );
    row(
      'A keystroke in that file to its diagnostics, p95',
      time(ours.keystroke),
      time(emf.ms),
      fraction(ours.keystroke, emf.ms),
    );
    const large = largeDocument(200_000);
    const typing = await repeat(FEW_RUNS, () => measureTyping(large, 'large.xmi'));
    row('The same in a 40 MB file', time(typing.ms), time(emf.ms), fraction(typing.ms, emf.ms));
    const requests = ['definition', 'hover', 'completion', 'references'].map((method) => time(ours[method]));
    row('Definition, hover, completion, references, p95', requests.join(', '), '', '');
    row('The longest that indexing holds up a request', time(ours.heldUp), '', '');
  },

  waits: () => waits(capella),

  async copies() {
    const root = tempFolder({});
    for (let copy = 0; copy < 10; copy++) cpSync(capella, join(root, `copy${copy}`), { recursive: true });
    const one = await repeat(FEW_RUNS, () => measureCheck(capella));
    const ten = await repeat(FEW_RUNS, () => measureCheck(root));
    row(
      '`check` on ten copies of `capella`',
      `${time(ten.ms)}, ${size(ten.megabytes)}`,
      '',
      `${(ten.ms / one.ms).toFixed(1)} times one copy`,
    );
    const indexing = await repeat(FEW_RUNS, () => measureIndexing(root));
    row('The server indexing those ten', `${time(indexing.ms)}, ${size(indexing.megabytes)}`, '', '');
  },

  async large() {
    for (const count of [250_000, 1_000_000]) {
      const root = largeDocument(count);
      const { ms, megabytes, references } = await repeat(FEW_RUNS, () => measureCheck(root));
      const bytes = size(statSync(join(root, 'large.xmi')).size / 1e6);
      row(
        `One document of ${bytes}, ${references.toLocaleString('en')} references`,
        `${time(ms)}, ${size(megabytes)}`,
        '',
        '',
      );
    }
  },

  async merge() {
    for (const byIndex of [false, true]) {
      const [small, large] = [21_000, 210_000].map((count) => largeFork(count, byIndex));
      const merge = (root) => {
        cpSync(join(root, 'sides/ours'), join(root, 'sides/merged'));
        const files = ['large.xmi', 'sides/merged', 'sides/theirs'];
        const { ms } = measureProcess(root, process.execPath, BIN, 'merge', ...files, '--path', 'large.xmi');
        if (readFileSync(join(root, 'sides/merged'), 'utf8').includes('<<<<<<<')) throw new Error('It conflicts.');
        return ms;
      };
      const one = await repeat(RUNS, () => ({ check: measureCheck(small).ms, merge: merge(small) }));
      const ten = await repeat(FEW_RUNS, () => ({ merge: merge(large) }));
      const bytes = size(statSync(join(small, 'large.xmi')).size / 1e6);
      const title = `\`merge\` of three ${bytes} files, references by ${byIndex ? 'index' : 'ID'}`;
      row(title, time(one.merge), '', `${(one.merge / one.check).toFixed(1)} times a \`check\` of one`);
      row('Ten times that size', time(ten.merge), '', `${(ten.merge / one.merge).toFixed(1)} times as long`);
    }
  },

  rename: () => renames(capella),

  async jars() {
    const [without, withJars] = withAndWithoutJars(1000);
    const { ms } = await repeat(RUNS, () => ({ ms: measureCheck(withJars).ms - measureCheck(without).ms }));
    row('What a `bundles` folder of 1,000 jars adds', time(ms), '', '');
  },

  async edits() {
    const [{ file }] = referencesIn('/testPie.capella');
    const megabytes = await measureEdits(capella, file, 10_000);
    row('Memory after each 2,000 of 10,000 edits', megabytes.map(size).join(', '), '', '');
  },

  dense,

  async corners() {
    for (const [name, make] of Object.entries(CORNERS)) {
      const times = [];
      for (const root of [25_000, 100_000].map((count) => cornerWorkspace(make(count)))) {
        times.push(time((await repeat(FEW_RUNS, () => measureCheck(root))).ms));
      }
      row(`25,000 and 100,000 ${name}`, times.join(', '), '', '');
    }
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !PARTS[name]);
if (unknown) throw new Error(`There is no part '${unknown}'. The parts are: ${Object.keys(PARTS).join(', ')}.`);
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
row('Measure', 'Ours', 'Eclipse EMF', 'Ratio');
row('---', '---', '---', '---');
for (const name of wanted) await PARTS[name]();
