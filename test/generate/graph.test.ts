import assert from 'node:assert/strict';
import fc from 'fast-check';
import { dotOf } from '../../server/src/generate/graph/dot.js';
import { graph } from '../../server/src/generate/graph/graph.js';
import { mermaidOf } from '../../server/src/generate/graph/mermaid.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { XMI } from '../support/fixture.js';
import { tempFolder } from '../support/temp-folder.js';
import { CORE, eClass, ePackage, GENMODEL, reference, ZOO, ZOO_FILES } from './models.js';

async function draw(files, paths, options = {}) {
  const workspace = new Workspace(tempFolder(files));
  const text = await graph(
    workspace,
    paths.map((path) => workspace.uriOf(path)),
    options,
  );
  return text.trim().split(/\n */);
}

const linking = (...hrefs) =>
  `<a:Node ${XMI} xmlns:a="urn:a" xmi:id="x">${hrefs.map((it) => `<to href="${it}#x"/>`).join('')}</a:Node>`;

describe('a class diagram', () => {
  it('has boxes with members, and draws a pair of opposites once', async () => {
    const lines = await draw(ZOO_FILES, ['zoo.ecore']);
    assert.deepEqual(lines.slice(0, 7), [
      'classDiagram',
      'class Zoo {',
      'find(name: EString) Animal',
      '}',
      'class Animal {',
      '<<abstract>>',
      'legs: EInt',
    ]);
    assert.ok(lines.includes('<<from core>>'));
    assert.deepEqual(
      lines.filter((line) => line.includes('--')),
      [
        'Named <|-- Zoo',
        'Zoo "0..1" *-- "0..*" Animal : animals / zoo',
        'Zoo *--> "0..*" Cage : cages',
        'Zoo --> "0..*" Box : boxes',
        'Zoo *--> "0..*" EStringToStringMapEntry : notes',
        'Named <|-- Animal',
        'Animal <|-- Lion',
        'Lion --> "0..1" Lion : rival',
        'Animal <|-- Goat',
        'Box <|-- Cage',
      ],
    );
  });

  it('is the same from a generator model', async () => {
    const files = { ...ZOO_FILES, ...GENMODEL };
    assert.deepEqual(await draw(files, ['zoo.genmodel']), await draw(files, ['zoo.ecore']));
  });

  it('shows a missing class once, and joins the packages of a folder', async () => {
    const files = {
      'core.ecore': CORE,
      'a.ecore': ePackage(
        'a',
        eClass('A', 'eSuperTypes="gone.ecore#//G core.ecore#//Named"', reference('g', 'ecore:EClass gone.ecore#//G')),
      ),
    };
    const lines = await draw(files, ['.'], { kind: 'classes' });
    assert.deepEqual(
      lines.filter((line) => /^class |^<</.test(line)),
      ['class A', 'class Named {', '<<abstract>>', 'class Box["Box#60;T#62;"]', 'class G {', '<<not found>>'],
    );
  });

  it('is drawn of text that is broken mid-edit', async () => {
    const workspace = new Workspace(tempFolder(ZOO_FILES));
    const uri = workspace.uriOf('zoo.ecore');
    const cut = fc.tuple(fc.integer({ min: ZOO.indexOf('\n'), max: ZOO.length }), fc.nat(40));
    const property = fc.asyncProperty(cut, async ([start, length]) => {
      workspace.setBuffer(uri, ZOO.slice(0, start) + ZOO.slice(start + length));
      assert.match(await graph(workspace, [uri]), /^classDiagram\n/);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('can be DOT', async () => {
    assert.deepEqual((await draw(ZOO_FILES, ['core.ecore'], { format: 'dot' })).slice(4), [
      String.raw`n0 [label="{«abstract»\nNamed|name: EString\l}"];`,
      String.raw`n1 [label="{Box\<T\>}"];`,
      'n1 -> n0 [label="content", headlabel="0..1", dir="both", arrowtail="diamond", arrowhead="vee"];',
      '}',
    ]);
  });
});

describe('a diagram of documents', () => {
  const files = {
    'm/a.xmi': linking('b.xmi', './b.xmi', 'a.xmi'),
    'm/b.xmi': linking('../c.xmi'),
    'c.xmi': linking('gone.xmi'),
    'd.xmi': linking('c.xmi'),
  };

  it('follows references from a folder, and dashes what is missing', async () => {
    assert.deepEqual(await draw(files, ['m']), [
      'flowchart LR',
      'd0["m/a.xmi"]',
      'd1["m/b.xmi"]',
      'd2["c.xmi"]',
      'd3["gone.xmi"]:::missing',
      'd0 --> d1',
      'd1 --> d2',
      'd2 -.-> d3',
      'classDef missing stroke-dasharray: 4 4',
    ]);
  });

  it('leaves built-in packages out', async () => {
    assert.deepEqual(await draw(ZOO_FILES, ['zoo.ecore'], { kind: 'documents' }), [
      'flowchart LR',
      'd0["zoo.ecore"]',
      'd1["core.ecore"]',
      'd0 --> d1',
    ]);
  });

  it('can be cancelled', () =>
    assert.rejects(draw(files, ['.'], { signal: AbortSignal.abort() }), { name: 'AbortError' }));

  it('says what it cannot draw', async () => {
    await assert.rejects(draw(files, ['x.xmi']), /There is no file or folder x\.xmi/);
    await assert.rejects(draw({ 'a.txt': 'text' }, ['a.txt']), /a\.txt is not an EMF model/);
    await assert.rejects(draw(files, ['c.xmi'], { kind: 'classes' }), /Found no EPackage in c\.xmi/);
  });
});

describe("a model's text in a diagram", () => {
  const members = ['}%%{x}|\\ &amp;\u001b', 'direction TB'].map((text) => ({ key: text, text }));
  const diagram = {
    kind: 'classes',
    flow: 'down',
    nodes: [{ kind: 'classifier', key: 'a', label: 'a"]\nclick <b>', sections: [members] }],
    edges: [{ kind: 'reference', key: 'a/b', from: 'a', to: 'a', label: 'a: b;' }],
  } as const;

  it('is entities in Mermaid', () => {
    assert.deepEqual(mermaidOf(diagram).trim().split(/\n */), [
      'classDiagram',
      'class Class["a#34;#93; click #60;b#62;"] {',
      '#125;#37;#37;#123;x#125;#124;#92; #38;amp#59;#65533;',
      'directio#110; TB',
      '}',
      'Class --> Class : a#58; b#59;',
    ]);
  });

  it('is escaped in DOT', () => {
    assert.ok(
      dotOf(diagram).includes(
        String.raw`[label="{a\"] click \<b\>|\}%%\{x\}\|\\ &amp;amp;${'\ufffd'}\ldirection TB\l}"]`,
      ),
    );
  });
});
