// Edits as a user makes them, and all that must be the same after them as after a fresh load.
import assert from 'node:assert/strict';
import { editOf, PieceText } from '../../server/src/base/piece-text.js';
import { Workspace } from '../../server/src/workspace/workspace.js';

export interface Change {
  start: number;
  end: number;
  text: string;
}

/** A seeded source of whole numbers below a bound. */
export function dice(seed: number): (bound: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
}

const SCRAPS = [
  ...' \n<>/"\'=&#x1é€😀:.@-',
  ...['\r\n', '\r', '/>', '</', '<a>', '</a>', '<a/>', '<!--', '-->', '<!-- c -->', '<![CDATA[', ']]>', '<?p', '?>'],
  ...['&amp;', ' href="#a"', ' xsi:nil="true"', ' xmlns:q="urn:q"', '<xmi:Extension>', '\n<<<<<<< ours\n', '\u0001'],
];

export const typed = (at: number, text: string): Change[] =>
  text.split('').map((each, index) => ({ start: at + index, end: at + index, text: each }));
const erased = (start: number, end: number): Change[] =>
  Array.from({ length: end - start }, (_, index) => ({ start: end - index - 1, end: end - index, text: '' }));

/** One thing that a user might do to the text, keystroke by keystroke. */
export function randomAction(text: string, roll: (bound: number) => number): Change[] {
  const find = (pattern: RegExp): { start: number; end: number; text: string } => {
    const search = new RegExp(pattern, 'g');
    search.lastIndex = roll(8) === 0 ? [0, Math.max(text.length - 300, 0)][roll(2)] : roll(text.length + 1);
    const match = search.exec(text) ?? search.exec(text);
    return match ? { start: match.index, end: search.lastIndex, text: match[0] } : { start: 0, end: 0, text: '' };
  };
  const within = ({ start, end }: Change): number => start + roll(end - start + 1);
  const value = () => find(/(?<==")[^"<]*/);
  const attribute = () => find(/ [\w:]+="[^"<]*"/);
  const line = () => find(/(?<=\n).*\r?\n/);
  const element = () => find(/(?<=\n)( +)<([\w:]+)(?:[^<>]*\/>|[^<>]*>[^<]*<\/\2>|[^]{0,3000}?\n\1<\/\2>)\r?\n/);
  const insert = (at: number, inserted: string): Change[] => [{ start: at, end: at, text: inserted }];
  const remove = ({ start, end }: Change): Change[] => [{ start, end, text: '' }];
  const actions: (() => Change[])[] = [
    () => typed(within(value()), 'x1 '.slice(roll(3)).slice(0, 1 + roll(2))),
    () => [{ ...value(), text: value().text }],
    () => {
      const { start, end, text: old } = value();
      const from = Math.max(start, end - 2);
      return [...erased(from, end), ...typed(from, old.slice(from - start))];
    },
    () => {
      const [one, name] = [attribute(), attribute()];
      const other = find(new RegExp(`${one.text.split('=')[0]}="[^"<]*"`));
      return [{ ...one, text: (roll(4) === 0 ? name : other).text }];
    },
    () => insert(find(/[ \n]/).start, [' ', '\n', '\n  '][roll(3)]),
    () => typed(find(/>[^<]/).end - 1, 'te xt'.slice(roll(5))),
    () => remove(attribute()),
    () => {
      const { start, end, text: old } = attribute();
      return end - start > 40 ? [] : [...erased(start, end), ...typed(start, old)];
    },
    () => typed(attribute().end, attribute().text.replace(/(="[^"]{4})[^"]*/, '$1')),
    () => remove(element()),
    () => insert(element().start, element().text),
    () => {
      const { end, text: old } = element();
      return insert(end, old);
    },
    () => {
      const { start, text: old } = element();
      const [, indent, name] = /^( *)<([\w:]*)/.exec(old) ?? ['', '', 'a'];
      const tags = roll(2) === 0 ? `<${name} name="n"/>` : `<${name}>t</${name}>`;
      return [...insert(start, `${indent}\n`), ...typed(start + indent.length, tags)];
    },
    () => remove(line()),
    () => insert(line().start, line().text),
    () => typed(within(find(/(?<=<\/?)[\w:]+/)), 'x'),
    () => remove(find(/[<>"/=]/)),
    () => insert(roll(text.length + 1), SCRAPS[roll(SCRAPS.length)]),
    () => {
      const start = roll(text.length + 1);
      return [{ start, end: Math.min(start + roll(60), text.length), text: SCRAPS[roll(SCRAPS.length)] }];
    },
  ];
  return actions[roll(actions.length)]();
}

const classOf = (eClass) => eClass && `${eClass.ePackage.nsURI}#${eClass.name} ${eClass.inferred}`;
const featureOf = (feature) =>
  feature &&
  `${classOf(feature.eContainingClass)}.${feature.name} ${feature.isReference} ${feature.many} ${feature.containment}`;
const byStart = (a, b) => a.start - b.start || a.message.localeCompare(b.message);

/** A document's tree and binding as plain data, without the numbers that each load gives names and shapes. */
function describeDocument({ tree, binding, referenceList, inferred, tallies }) {
  const shapes = binding.shapes.map(({ role, eClass, feature, holder, problem, content, scope }) =>
    JSON.stringify([
      [role, classOf(eClass), featureOf(feature), featureOf(holder), problem, [...scope.prefixes]],
      [...(inferred.featuresOf(eClass)?.values() ?? [])].map(featureOf),
      content.attributes.flatMap((slot, id) => (slot ? `${tree.names[id]} ${slot.handling}` : [])).sort(),
    ]),
  );
  const columns = ['start', 'startTagEnd', 'endTagStart', 'end', 'parent', 'subtreeEnd', 'firstAttribute'];
  const tableOf = (table) => ({
    duplicates: table.duplicates,
    ids: [...table.ids()].map((id) => `${id} ${table.find(id)}`).join(),
  });
  return {
    problems: tree.problems,
    bytes: tree.narrowText.bytes.subarray(0, tree.narrowText.length + 4),
    lines: tree.lines,
    ...Object.fromEntries([...columns, 'attributeStart', 'valueStart', 'valueEnd'].map((name) => [name, tree[name]])),
    names: [...tree.nameId, ...tree.attributeNameId].map((id) => tree.names[id]).join(),
    shapes,
    shapeIndex: binding.shapeIndex,
    packages: [...binding.types.packages].map(([namespace, found]) => [namespace, found?.ePackage.nsURI]),
    references: referenceList.all.map((each) => JSON.stringify({ ...each, feature: featureOf(each.feature) })),
    xmiIds: tableOf(binding.xmiIds),
    attributeIds: tableOf(binding.attributeIds),
    loadProblems: binding.problems.toSorted(byStart),
    tallies,
  };
}

/** One open document, in a workspace that follows its edits and in one that loads each version whole. */
export class Typist {
  readonly edited: Workspace;
  readonly fresh: Workspace;
  /** How many versions there were, and how many of them kept the tree and the binding of the last. */
  readonly counts = { versions: 0, keptTree: 0, keptBinding: 0, damaged: 0, damagedKeptTree: 0 };
  readonly uri;
  #text: PieceText;
  #undo: Change[] = [];
  #references;

  constructor(root: string, file: string, text: string, workspaces = [new Workspace(root), new Workspace(root)]) {
    [this.edited, this.fresh] = workspaces;
    this.uri = this.edited.uriOf(file);
    this.edited.setBuffer(this.uri, (this.#text = new PieceText(text)));
    this.edited.diagnose(this.uri);
  }

  get text(): string {
    return this.#text.toString();
  }

  get document() {
    return this.edited.document(this.uri);
  }

  apply({ start, end, text }: Change): void {
    this.#undo.push({ start, end: start + text.length, text: this.#text.slice(start, end) });
    const edit = editOf(this.#text, start, end, text);
    this.#text = edit.text;
    this.edited.editBuffer(this.uri, edit);
  }

  /** Takes back all changes since the last call or `keep`. */
  undo(): void {
    for (const change of this.#undo.splice(0).reverse()) this.apply(change);
    this.keep();
  }

  keep(): void {
    this.#undo = [];
  }

  /** Asserts that the document and its diagnostics are those of a fresh load. */
  compare(): void {
    const { uri, counts, document } = this;
    const diagnostics = this.edited.diagnose(uri);
    const keptTree = document.tree.apart !== undefined;
    counts.versions++;
    counts.keptTree += +keptTree;
    counts.keptBinding += +(document.referenceList === this.#references);
    counts.damaged += +document.isDamaged;
    counts.damagedKeptTree += +(document.isDamaged && keptTree);
    this.#references = document.referenceList;

    this.fresh.setBuffer(uri, this.text);
    const [actual, expected] = [document, this.fresh.document(uri)].map(describeDocument);
    for (const part of Object.keys(expected)) assert.deepEqual({ [part]: actual[part] }, { [part]: expected[part] });
    assert.deepEqual(diagnostics, this.fresh.diagnose(uri));
  }

  /** Does random things and compares after most keystrokes. Damage is mostly mended soon, as a user would. */
  play(seed: number, actions: number): void {
    const roll = dice(seed);
    for (let action = 0; action < actions; action++) {
      const before = this.text;
      const changes = randomAction(before, roll);
      try {
        for (const [index, change] of changes.entries()) {
          this.apply(change);
          if (index === changes.length - 1 || roll(4) > 0) this.compare();
        }
        if (!this.document.isDamaged && roll(3) > 0) this.keep();
        else if (!this.document.isDamaged || roll(6) > 0) {
          this.undo();
          this.compare();
        }
      } catch (error) {
        const around = before.slice(Math.max(changes[0]?.start - 200, 0), changes[0]?.start + 200);
        throw new Error(`Seed ${seed}, action ${action}: ${JSON.stringify(changes)} near\n${around}`, { cause: error });
      }
    }
  }
}
