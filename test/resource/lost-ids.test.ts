import assert from 'node:assert/strict';
import { fixture, XMI } from '../support/fixture.js';

const emf = (number) => `_k${number}ZxQwHjEe6bRt2mLpVs9A`;
const uuid = (number) => `0b1c2d3${number}-4e5f-4a6b-8c7d-9e0f1a2b3c4d`;
const objects = (attribute, ids) => ids.map((id) => `<part ${attribute}="${id}"/>`).join('');

/** The severity and text of each diagnostic, but for the missing metamodel. */
function problems(body) {
  const text = `<m:M ${XMI} xmlns:m="urn:m">${body}</m:M>`;
  return fixture('', { 'a.xmi': text })
    .workspace.diagnose('a.xmi')
    .filter(({ code }) => code !== 'unknown-package')
    .map(({ severity, span }) => `${severity} ${text.slice(span.start, span.end)}`);
}

describe('a lost ID without a metamodel', () => {
  const parts = objects('xmi:id', [emf(1), emf(2)]);

  it('is an error where the attribute names objects elsewhere, in any class', () => {
    const lost = [3, 4, 5, 6].map(emf);
    assert.deepEqual(
      problems(`${parts}<wire to="${emf(1)}"/><pipe to="${lost.join(' ')}"/>`),
      lost.map((id) => `error ${id}`),
    );
  });

  it('is an error although another class has text in an attribute of that name', () => {
    const body = `<note source="the manual"/><wire source="${emf(1)}"/><wire source="${emf(3)}"/>`;
    assert.deepEqual(problems(parts + body), [`error ${emf(3)}`]);
  });

  it("is an error by its form alone, if that is the form of the document's IDs", () => {
    assert.deepEqual(problems(`${parts}<wire to="${emf(3)}"/>`), [`error ${emf(3)}`]);
    assert.deepEqual(problems(`${parts}<wire to="${uuid(3)}"/>`), []);
    assert.deepEqual(problems(`<wire to="${emf(3)}"/>`), []);
  });

  it('is data where every one of many is lost', () => {
    assert.deepEqual(problems(parts + objects('library', [3, 4, 5, 6].map(emf))), []);
  });

  it("is data where the attribute's name says so, or it also holds text", () => {
    for (const name of ['sid', 'technicalid', 'originId', 'value', 'change_key'])
      assert.deepEqual(problems(parts + objects(name, [emf(3)])), [], name);
    assert.deepEqual(problems(parts + objects('note', [emf(3), 'see the other one'])), []);
    assert.deepEqual(problems(`${parts}<eAnnotations source="${emf(3)}"/>`), []);
  });

  it('needs more proof for a UUID, and where references have a hash', () => {
    const named = objects('id', [uuid(1)]);
    assert.deepEqual(problems(`${named}<wire to="${uuid(3)}"/>`), []);
    assert.deepEqual(problems(`${named}<wire from="${uuid(1)}" to="${uuid(3)}"/>`), [`error ${uuid(3)}`]);
    assert.deepEqual(problems(`${parts}<wire from="#${emf(1)}" to="${emf(3)}"/>`), []);
  });

  it('is an error among plain IDs that are found, also within a list', () => {
    assert.deepEqual(problems(`${objects('xmi:id', ['pump'])}<wire to="pump valve"/>`), ['error valve']);
    const names = ['a', 'b', 'c', 'd'];
    assert.deepEqual(problems(objects('id', names) + objects('to', [...names, 'e'])), ['error e']);
    assert.deepEqual(problems(objects('id', names) + objects('to', ['a', 'b', 'e'])), ['warning e']);
  });

  it('borrows proof from another class only in an element of that name, or for a word like those found', () => {
    const wired = `${objects('xmi:id', ['n1', 'idle'])}<wire source="n1"/><wire source="idle"/>`;
    const typed = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="m:Cable"';
    assert.deepEqual(problems(`${wired}<quote source="Homer"/>`), []);
    assert.deepEqual(problems(`${wired}<quote source="example.org"/>`), []);
    assert.deepEqual(problems(`${wired}<pipe source="n7"/>`), ['error n7']);
    assert.deepEqual(problems(`${wired}<wire ${typed} source="busy"/>`), ['error busy']);
  });

  it('is no error for a keyword, unless the document declares such words', () => {
    const typed = (...ids) => problems(objects('xmi:id', ids) + objects('type', [...ids, 'String']));
    assert.deepEqual(typed('Order', 'Item'), ['warning String']);
    assert.deepEqual(typed('Order', 'Integer'), ['error String']);
    assert.deepEqual(problems(objects('xmi:id', ['true']) + objects('on', ['true', 'false'])), []);
  });

  it("is data where the attribute mostly repeats its own object's ID", () => {
    const copies = [1, 2].map((number) => `<part xmi:id="${emf(number)}" origin="${emf(number)}"/>`);
    assert.deepEqual(problems(`${copies.join('')}<part origin="${emf(3)}"/>`), []);
    assert.deepEqual(problems(`${copies[0]}<part origin="${emf(3)}"/>`), [`error ${emf(3)}`]);
  });

  it('is an error in a list of numbered IDs that are all lost', () => {
    const wired = objects('xmi:id', ['n1', 'n2', 'n3']) + objects('to', ['n1 n2 n3']);
    assert.deepEqual(problems(wired + objects('to', ['n4 n5 n6'])), ['error n4', 'error n5', 'error n6']);
    assert.deepEqual(problems(wired + objects('to', ['n4 and n6'])), []);
  });

  it('is no error for a plain word among generated IDs', () => {
    assert.deepEqual(problems(parts + objects('kind', [emf(1), emf(2), 'String']).replaceAll('part', 'use')), [
      'warning String',
    ]);
  });

  it("is no error where the tool's extension has an object with that id", () => {
    const extension = `<xmi:Extension><own id="${emf(3)}"/></xmi:Extension>`;
    assert.deepEqual(problems(`${parts}${extension}<wire to="${emf(1)} ${emf(3)}"/>`), [`warning ${emf(3)}`]);
  });

  it('is no duplicate where a path leads to an object with an id', () => {
    assert.deepEqual(problems(`${objects('id', [emf(1), emf(1)])}<wire to="//@part.1"/>`), []);
    assert.deepEqual(problems(`${objects('id', [emf(1), emf(1)])}<wire to="//@wire.0"/>`), [`warning ${emf(1)}`]);
  });

  it('is no duplicate where an id stands beside an xmi:id', () => {
    assert.deepEqual(problems(`<use xmi:id="a" id="${emf(1)}"/><use xmi:id="b" id="${emf(1)}"/>`), []);
    assert.deepEqual(problems(objects('id', [emf(1), emf(1)])), [`warning ${emf(1)}`]);
  });
});

describe('a path by keys without a metamodel', () => {
  const lost = "//@views[name='v']";

  it('may be text if the root lacks its first feature, unless the attribute holds sound paths too', () => {
    assert.deepEqual(problems(`<node of="${lost}"/>`), [`warning ${lost}`]);
    assert.deepEqual(problems(`<views name="w"/><node of="${lost}"/>`), [`error ${lost}`]);
    assert.deepEqual(problems(`<node of="${lost}"/><node of="//@node.0"/>`), [`error ${lost}`]);
  });
});
