import assert from 'node:assert/strict';
import { findDefinition } from '../../server/src/features/definition.js';
import { fixture, XMI } from '../support/fixture.js';
import { jar } from '../support/temp-folder.js';

const model = (body, attributes = '') => `<m:M ${XMI} xmlns:m="urn:m" ${attributes}>${body}</m:M>`;

/** The start tag that the cursor in a.xmi leads to. */
function jump(text, files = {}) {
  const { workspace, document, offset } = fixture(`//- a.xmi\n${text}`, files);
  const place = findDefinition(document, offset)?.place;
  if (!place) return undefined;
  const { tree } = workspace.document(place.uri);
  return /[^>]*>/.exec(tree.text.slice(tree.lines.offsetAt(place.range.start)))[0];
}

/** The severity and text of each diagnostic of a.xmi, but for the missing metamodel. */
function faults(text, files = {}) {
  const found = fixture('', { 'a.xmi': text, ...files }).workspace.diagnose('a.xmi');
  return found
    .filter(({ code }) => code !== 'unknown-package')
    .map(({ severity, span }) => `${severity} ${text.slice(span.start, span.end)}`);
}

describe('IDs without a metamodel', () => {
  const into = (id, body) => jump(model(`<to href="b.xmi#$0${id}"/>`), { 'b.xmi': model(body) });

  it('takes any attribute that tells all objects of a class apart', () => {
    assert.equal(into('97', '<book isbn="96"/><book isbn="97"/>'), '<book isbn="97"/>');
    assert.equal(into('red', '<book colour="red"/><book/>'), undefined);
  });

  it('takes a generated ID beside an id that a person wrote, but not beside a generated one', () => {
    const [one, other] = ['_k1ZxQwHjEe6bRt2mLpVs9A', '_k2ZxQwHjEe6bRt2mLpVs9A'];
    assert.match(into(one, `<view id="org.example.view" vpid="${one}"/>`), /^<view/);
    assert.equal(into(one, `<view id="${other}" sid="${one}"/>`), undefined);
  });

  it('prefers the likelier name, and then the attribute whose values do not repeat', () => {
    assert.equal(into('x', '<a ownerId="x"/><b uuid="x"/><c name="x"/>'), '<b uuid="x"/>');
    assert.equal(into('On', '<step name="On"/><step name="On"/><state name="On"/>'), '<state name="On"/>');
  });

  it('neither jumps nor complains when two objects have an equal claim', () => {
    const body = '<step name="On"/><state name="On"/>';
    assert.equal(into('On', body), undefined);
    assert.deepEqual(faults(model('<to href="b.xmi#On"/><to href="b.xmi#Off"/>'), { 'b.xmi': model(body) }), [
      'error b.xmi#Off',
    ]);
  });

  it('jumps from a word to the object of that name, but not back, and does not check such words', () => {
    const states = '<state name="On" next="Off Gone On"/><state name="Off"/>';
    assert.equal(jump(model(states.replace('Off G', 'O$0ff G'))), '<state name="Off"/>');
    assert.equal(jump(model('<a name="k"/><b note="$0k"/><b note="mostly text"/>')), undefined);
    assert.equal(jump(model('<a code="$0k"/><b to="k"/>')), undefined);
    assert.equal(jump(model('<a id="k"/><b><incoming>$0k</incoming></b>')), '<a id="k"/>');
    assert.deepEqual(faults(model(states)), []);
  });

  it('tells numeric IDs from sizes that equal one by chance', () => {
    const boxes = '<box id="1" width="2" next="2"/><box id="2" width="3" next="3"/><box id="3" width="70"/>';
    assert.match(jump(model(boxes.replace('next="', '$&$$0'))), /id="2"/);
    assert.equal(jump(model(boxes.replace('width="', '$&$$0'))), undefined);
    assert.deepEqual(faults(model(boxes)), []);
    assert.equal(jump(model('<a ID="7"/><b to="$07"/>')), '<a ID="7"/>');
  });

  it('takes a measure or a label for data, unless it leads to one', () => {
    const references = (body) => fixture(`//- a.xmi\n${model(`$0${body}`)}`).document.referenceList.count;
    assert.equal(references('<a id="2"/><b maxWeight="2"/>'), 0);
    assert.equal(references('<a id="go"/><b label="go"/>'), 0);
    assert.equal(references('<priorities id="2"/><b priority="2"/>'), 1);
    assert.equal(references('<a xmi:id="go"/><b label="go"/>'), 1);
  });

  it("reports a lost ID of Archi's kind", () => {
    const [here, gone] = ['a', 'b'].map((digit) => `id-${digit.repeat(32)}`);
    assert.deepEqual(faults(model(`<a id="${here}"/><b to="${here} ${gone}"/>`)), [`error ${gone}`]);
  });
});

describe('models without a metamodel', () => {
  it("are known by Archi's extension unless zipped, and by their content whatever they are called", () => {
    const plain = '<a:model xmlns:a="urn:a"><element id="1a2b3c4d"/></a:model>';
    const files = {
      'a.archimate': plain,
      'b.archimate': jar({ 'model.xml': plain }),
      'c.xml': plain,
      'My.project': model(''),
    };
    const { workspace } = fixture('', files);
    assert.deepEqual(workspace.documentURIs.map((uri) => uri.lastSegment).sort(), ['My.project', 'a.archimate']);
  });
});

describe('hrefs without a metamodel', () => {
  it('reports a lost #id beside sound ones, and a misspelt one that stands alone', () => {
    assert.deepEqual(faults(model('<a id="one"/><b to="#one #lost"/>')), ['error #lost']);
    assert.deepEqual(faults(model('<a id="first"/><b to="#fist"/>')), ['error #fist']);
    assert.deepEqual(faults(model('<a id="fade1"/><b tag="#todo" colour="#fade" route="#/home"/>')), []);
  });

  it('only warns of what may be a string: an XPath, or a URI where hrefs are elements', () => {
    assert.deepEqual(faults(model('<a select="//@name"/>')), ['warning //@name']);
    assert.deepEqual(faults(model('<a was="//@b.3"/>', 'xmi:id="m"')), ['warning //@b.3']);
    assert.deepEqual(faults(model('<a was="a.xmi#//@b.3"/><c href="a.xmi#/"/>')), ['warning a.xmi#//@b.3']);
    assert.deepEqual(faults(model('<a was="a.xmi#//@b.3"/>')), ['error a.xmi#//@b.3']);
  });

  it('only warns of a lost document that may be a namespace', () => {
    const hrefs = ['bank#//A', 'org.example.bank#/', 'org.example.ecore#/', 'lost#id'];
    assert.deepEqual(faults(model(hrefs.map((href) => `<to href="${href}"/>`).join(''))), [
      'warning bank',
      'warning org.example.bank',
      'error org.example.ecore',
      'error lost',
    ]);
  });

  it('reads keys with brackets, keys that are all left out, and annotations', () => {
    assert.equal(jump(model(`<a name="f(x)"/><b to="//@a[name='f(x)'$0] //@b"/>`)), '<a name="f(x)"/>');
    assert.equal(jump(model(`<a x="1"/><a/><b to="//@a[x='0',y='0'$0]"/>`)), '<a/>');
    assert.equal(jump(model('<a><eAnnotations source="s"/></a><b to="//@a.0/%s$0%"/>')), '<eAnnotations source="s"/>');
  });

  it('finds the elements of a list that are named in the singular or with hyphens', () => {
    const body = '<box n="1"/><side-entry n="2"/>';
    assert.equal(jump(model(`${body}<b to="//@boxes.$00"/>`)), '<box n="1"/>');
    assert.equal(jump(model(`${body}<b to="//@sideEntries.$00"/>`)), '<side-entry n="2"/>');
    assert.deepEqual(faults(model(`${body}<b to="//@boxes.1"/>`)), ['error //@boxes.1']);
  });

  it('takes a name for a reference only if it is a path', () => {
    assert.equal(jump(model('<a id="k"/><b name="//@a.$00"/>')), '<a id="k"/>');
    assert.match(jump(model('<a id="k"/><b name="$0k"/>')), /^<b /);
  });

  it("steps over XML Schema's document root, and allows for features that are renamed below it", () => {
    const files = { 'b.xmi': `<n:note-book ${XMI} xmlns:n="urn:n"><page/></n:note-book>` };
    assert.equal(jump(model('<to href="b.xmi#//@noteBook/@page.$00"/>'), files), '<page/>');
    assert.deepEqual(faults(model('<to href="b.xmi#//@noteBook/@sheets.0"/>'), files), [
      'warning b.xmi#//@noteBook/@sheets.0',
    ]);
  });
});

describe('a path in an attribute that mostly holds other values', () => {
  const lines = (...values) => model(values.map((value) => `<line text="${value}"/>`).join(''));

  it('is text among code, and a reference among words that may be IDs', () => {
    assert.deepEqual(faults(lines('&lt;a to=', '//@parts.0', '/>')), []);
    assert.deepEqual(faults(lines('north', '//@parts.0', 'south')), ['error //@parts.0']);
  });
});

describe('a list of references with white space around it', () => {
  it('is followed and checked without a metamodel', () => {
    assert.equal(jump(model('<part n="a"/>', 'uses=" //@pa$0rt.0 "')), '<part n="a"/>');
    assert.deepEqual(faults(model('<part/>', 'uses=" //@part.0 //@part.1"')), ['error //@part.1']);
  });
});

describe('URIs of a scheme that a tool supplies', () => {
  const messages = (...uris) =>
    fixture('', { 'a.xmi': model(uris.map((uri) => `<to href="${uri}#x"/>`).join('')) })
      .workspace.diagnose('a.xmi')
      .filter(({ code }) => code === 'unmapped-uri')
      .map(({ message }) => message);

  it('share one warning for each first folder', () => {
    const [shapes, ...others] = messages('kit:/shapes/a.xmi', 'kit:/shapes/round/b.xmi', 'kit:/tints/c.xmi');
    assert.match(shapes, /Map 'kit:\/shapes\/'.* 1 more reference/);
    assert.equal(others.length, 1);
  });

  it('get no advice to map them where they name Java types', () => {
    assert.deepEqual(messages('java:/Objects/a.B', 'java:/Objects/a.C'), [
      "'java:/Objects/a.B' is not checked: it names a Java type, and no model. 1 more reference has this cause.",
    ]);
  });
});
