// A document that is small, but holds too much, is refused before it takes the memory.
import assert from 'node:assert/strict';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { scanXml } from '../../server/src/xml/scanner.js';
import { ECORE } from '../support/fixture.js';
import { tempFolder } from '../support/temp-folder.js';
import { codesOf, linksTo, METAMODEL, shop } from './support.js';

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const pot = (attributes) => `<items xsi:type="shop:Pot" ${attributes}/>`;

function errorsOf(files, limits) {
  const root = tempFolder({ ...METAMODEL, ...files, 'emf.config.json': JSON.stringify({ limits }) });
  return new Workspace(root).diagnose('subject.xmi').filter(({ severity }) => severity === 'error');
}

describe('limits.nodes', () => {
  const NODES = 20_000;
  const prefixes = many(200, (index) => ` xmlns:p${index}="u"`);
  const excesses = {
    elements: shop('<clerks/>'.repeat(NODES)),
    attributes: shop('<shelves label="a" floor="1"/>'.repeat(NODES / 3)),
    lines: shop('\n'.repeat(NODES)),
    'lines that end in CR': shop('\r'.repeat(NODES)),
    comments: shop('<!---->'.repeat(NODES)),
    'character references': shop(pot(`name="${'&#9;'.repeat(NODES)}"`)),
    'references in short lists': shop(pot('xmi:id="a"') + pot(`related="${'a '.repeat(100)}"`).repeat(NODES / 100)),
    'values in a long list': shop(pot(`tags="${'a '.repeat(3 * NODES)}"`)),
    'namespace scopes': shop(many(NODES / 20, (index) => `<clerks xmlns:p="${index}"/>`)),
    'scopes among many prefixes': shop(many(100, (index) => `<clerks xmlns:q="${index}"/>`)).replace(
      '<shop:Shop',
      `<shop:Shop${prefixes}`,
    ),
    entities: shop('', `<!DOCTYPE shop:Shop [${many(NODES / 20, (index) => `<!ENTITY e${index} "some text">`)}]>`),
    names: `<a xmlns="urn:a">${many(NODES / 20, (index) => `<n${index}/>`)}</a>`,
    classes: `<ecore:EPackage ${ECORE} name="p" nsURI="urn:p" nsPrefix="p">${many(
      NODES / 20,
      (index) => `<eClassifiers xsi:type="ecore:EClass" name="C${index}"/>`,
    )}</ecore:EPackage>`,
  };
  for (const [kind, text] of Object.entries(excesses)) {
    it(`counts ${kind}`, () => {
      const errors = errorsOf({ 'subject.xmi': text }, { nodes: NODES });
      assert.deepEqual(codesOf(errors), ['limit-exceeded']);
      assert.match(errors[0].message, /limit of 20000 nodes.*'limits\.nodes'/);
      assert.deepEqual(errorsOf({ 'subject.xmi': text }, { nodes: 10 * NODES }), []);
    });
  }

  it('counts a text with a merge conflict three times', () => {
    const files = { 'subject.xmi': shop(`\n<<<<<<< a\n=======\n>>>>>>> b\n${'<clerks/>'.repeat(NODES / 2)}`) };
    assert.deepEqual(codesOf(errorsOf(files, { nodes: NODES })), ['limit-exceeded']);
    assert.deepEqual(codesOf(errorsOf(files, { nodes: 2 * NODES })), ['merge-conflict']);
  });

  it('leaves long prose in ordinary values alone', () => {
    const text = shop(pot(`name="${'a '.repeat(1000)}"`).repeat(100));
    assert.deepEqual(errorsOf({ 'subject.xmi': text }, { nodes: NODES }), []);
  });

  it('is reported where another document refers to the unread one', () => {
    const files = { 'subject.xmi': linksTo('dense.xmi#early'), 'dense.xmi': excesses.elements };
    assert.deepEqual(codesOf(errorsOf(files, { nodes: NODES })), ['limit-exceeded']);
  });

  it('gives a result however low it is', () => {
    assert.deepEqual(codesOf(errorsOf({ 'subject.xmi': shop('') }, { nodes: 1 })), ['limit-exceeded']);
  });

  it('holds for any text that is scanned', () => {
    const tree = scanXml(excesses.elements, { depth: 10, entityCharacters: 0, nodes: NODES });
    assert.deepEqual(codesOf(tree.problems), ['limit-exceeded']);
  });
});

describe('the problems of one document', () => {
  it('stop at 100,000, and the last says so', () => {
    const errors = errorsOf({ 'subject.xmi': shop('<clerk/>'.repeat(100_500)) }, {});
    assert.equal(errors.length, 100_001);
    assert.deepEqual(codesOf(errors.slice(-2)), ['unknown-feature', 'limit-exceeded']);
    assert.equal(errors.at(-1).message, 'This document has more than 100,000 problems. Mend these to see the rest.');
  });
});
