// Random edits to a tree of named nodes. Each node knows which it is, so the right merge is known too.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { XMI } from '../support/fixture.js';
import { bare, keeping, lines, merge } from './support.js';

const RUNS = { seed: Number(process.env.SEED ?? 16), numRuns: Number(process.env.RUNS ?? 250) };

const all = (node) => [node, ...node.children.flatMap(all)];
const parentOf = (root, node) => all(root).find(({ children }) => children.includes(node));
const made = (serial) => ({ serial, name: `n${serial}`, size: serial, to: [], children: [] });

/** Each gets the root, two of its nodes, a number, and a serial number that is the side's own. */
const EDITS = {
  add: (_root, node, _other, at, serial) => node.children.splice(at % (node.children.length + 1), 0, made(serial)),
  rename: (_root, node, _other, _at, serial) => (node.name += `r${serial}`),
  resize: (_root, node, _other, at) => (node.size = 1000 + (at % 2)),
  link: (_root, node, other) => node.to.includes(other.serial) || node.to.push(other.serial),
  unlink: (_root, node) => node.to.shift(),
  remove(root, node) {
    const parent = parentOf(root, node);
    if (!parent) return;
    parent.children = parent.children.filter((each) => each !== node);
    for (const each of all(root))
      each.to = each.to.filter((serial) => all(node).every((gone) => gone.serial !== serial));
  },
  move(root, node, other, at) {
    if (all(node).includes(other)) return;
    const parent = parentOf(root, node);
    parent.children = parent.children.filter((each) => each !== node);
    other.children.splice(at % (other.children.length + 1), 0, node);
  },
};

function edited(base, edits, serial) {
  const root = structuredClone(base);
  for (const [kind, first, second, at] of edits) {
    const nodes = all(root);
    EDITS[kind](root, nodes[first % nodes.length], nodes[second % nodes.length], at, serial++);
  }
  return root;
}

function written(root, byId) {
  const paths = new Map();
  const visit = (node, path) => {
    paths.set(node.serial, byId ? `#_${node.serial}` : path);
    node.children.forEach((child, at) => visit(child, `${path}/@nodes.${at}`));
  };
  visit(root, '/');
  const markup = ({ serial, name, size, to, children }, indent, tag = 'nodes', rest = '') => {
    const targets = to.map((each) => (paths.get(each) === '/' ? '#/' : paths.get(each))).join(' ');
    const id = byId ? ` xmi:id="_${serial}"` : '';
    const start = `${indent}<${tag}${rest}${id} name="${name}" serial="s${serial}" size="${size}"${targets && ` to="${targets}"`}`;
    if (children.length === 0) return `${start}/>`;
    return [`${start}>`, ...children.flatMap((child) => markup(child, `${indent}  `)), `${indent}</${tag}>`];
  };
  return lines(markup(root, '', 't:Tree', ` ${XMI} xmlns:t="urn:t"`));
}

/** By serial number, what a text says of each node. Every reference must lead somewhere. */
function factsIn(text) {
  const document = bare(text);
  assert.deepEqual(document.damage, []);
  const serialOf = (object) => object?.text('serial');
  const facts = {};
  for (const object of [document.roots[0], ...document.roots[0].eAllContents()]) {
    const words = document.tree.attributeValue(object.element, 'to')?.split(' ') ?? [];
    const to = words.map((word) => serialOf(document.navigator.resolve(word.replace('#', ''))));
    assert.ok(!to.includes(undefined) && !facts[serialOf(object)], text);
    const [name, size] = [object.text('name'), object.text('size')];
    facts[serialOf(object)] = { name, size, parent: serialOf(object.eContainer), to: to.sort() };
  }
  return facts;
}

/** Each fact as the side that changed it has it. */
function expectedFacts(base, ours, theirs) {
  const survivors = (old, our, their) =>
    [...new Set([...our, ...their])].filter(
      (each) => !old.includes(each) || (our.includes(each) && their.includes(each)),
    );
  const facts = {};
  for (const serial of survivors(...[base, ours, theirs].map(Object.keys))) {
    const [old, our, their] = [base, ours, theirs].map((side) => side[serial]);
    const chosen = (key) => {
      assert.ok([old[key], their[key]].includes(our[key]) || their[key] === old[key], `${serial} has two ${key}s`);
      return (our[key] === old[key] ? their : our)[key];
    };
    facts[serial] = old
      ? {
          name: chosen('name'),
          size: chosen('size'),
          parent: chosen('parent'),
          to: survivors(old.to, our.to, their.to).sort(),
        }
      : (our ?? their);
  }
  return facts;
}

const edits = (kinds, minLength, maxLength) =>
  fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(99), fc.nat(99), fc.nat(99)), { minLength, maxLength });

for (const byId of [true, false]) {
  describe(`random merges, with references by ${byId ? 'ID' : 'index'}`, () => {
    const sideEdits = edits(Object.keys(EDITS), 1, byId ? 4 : 2);
    const forks = fc.tuple(edits(['add', 'add', 'link'], 12, 24), sideEdits, sideEdits).map(([first, ours, theirs]) => {
      const base = edited(made(0), first, 1);
      return [base, edited(base, ours, 100), edited(base, theirs, 200)].map((root) => written(root, byId));
    });
    const holds = (check) => fc.assert(fc.property(forks, check), RUNS);

    it('gives the other side’s bytes when one side is unchanged', () => {
      holds(([base, side]) => {
        for (const [ours, theirs] of [
          [side, base],
          [base, side],
          [side, side],
        ])
          assert.deepEqual(merge(base, ours, theirs, bare), { text: side, conflicts: [] });
      });
    });

    it('gives the right model whichever side is ours, or a conflict of which each side is sound', () => {
      let clean = 0;
      holds(([base, ours, theirs]) => {
        const [one, swapped] = [merge(base, ours, theirs, bare), merge(base, theirs, ours, bare)];
        assert.equal(one.conflicts.length > 0, swapped.conflicts.length > 0);
        assert.doesNotMatch(one.conflicts.join('\n'), /No sound model/);
        const [forUs, forThem] = ['ours', 'theirs'].map((side) => factsIn(keeping(side, one.text)));
        assert.deepEqual(
          [factsIn(keeping('theirs', swapped.text)), factsIn(keeping('ours', swapped.text))],
          [forUs, forThem],
        );
        if (one.conflicts.length > 0) return;
        clean++;
        assert.deepEqual(forUs, expectedFacts(...[base, ours, theirs].map(factsIn)));
      });
      assert.ok(clean > RUNS.numRuns / 2, `only ${clean} were clean`);
    });
  });
}
