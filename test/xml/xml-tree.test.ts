import assert from 'node:assert/strict';
import { scanXml } from '../../server/src/xml/scanner.js';
import { DOCUMENT, NONE, type Span } from '../../server/src/xml/xml-tree.js';
import { attributesOf, outline } from './support.js';

describe('XmlTree', () => {
  const text = `<?xml version="1.0"?>\n<p:r xmlns:p="urn:p" id='1'>\n <a to="x y"/>\n <b> one<c/><!--no-->two<![CDATA[<&]]> </b>\n</p:r>`;
  const tree = scanXml(text);
  const [root, a, b, c] = [1, 2, 3, 4];
  const textAt = ({ start, end }: Span) => text.slice(start, end);

  it('numbers elements in document order', () => {
    assert.deepEqual(tree.problems, []);
    assert.equal(outline(tree), 'p:r(a b(c))');
    assert.deepEqual([...tree.parent], [NONE, DOCUMENT, root, root, b]);
    assert.deepEqual([tree.elementCount, tree.attributeCount], [5, 3]);
    assert.deepEqual([tree.localName(root), tree.localName(a)], ['r', 'a']);
    assert.deepEqual([tree.idOfName('b'), tree.idOfName('z')], [tree.nameId[b], NONE]);
  });

  it('has exact spans', () => {
    const to = tree.attribute(a, 'to');
    const spans = [tree.nameSpan(root), tree.attributeNameSpan(to), tree.valueSpan(to), tree.textSpan(b)];
    assert.deepEqual(spans.map(textAt), ['p:r', 'to', 'x y', 'one<c/><!--no-->two<![CDATA[<&]]>']);
    assert.equal(text.slice(tree.start[a], tree.startTagEnd[a]), '<a to="x y"/>');
    assert.equal(text.slice(tree.endTagStart[b], tree.end[b]), '</b>');
    assert.deepEqual(tree.textSpan(c), { start: tree.end[c], end: tree.end[c] });
    assert.deepEqual(tree.lines.positionAt(tree.start[b]), { line: 3, character: 1 });
  });

  it('finds attributes by name', () => {
    assert.deepEqual([tree.attributeValue(root, 'id'), tree.attributeValue(a, 'id')], ['1', undefined]);
    assert.equal(tree.attribute(b, 'z'), NONE);
  });

  it('gives own character data', () => {
    assert.deepEqual(tree.textRuns(b).map(textAt), [' one', 'two<![CDATA[<&]]> ']);
    assert.equal(tree.textOf(b), ' onetwo<& ');
  });

  it('finds what is at an offset', () => {
    const offsets = [0, tree.start[a], tree.end[a] - 1, tree.end[a], tree.end[c], text.length];
    assert.deepEqual(offsets.map(tree.elementAt, tree), [DOCUMENT, a, a, root, b, DOCUMENT]);
    const to = tree.attribute(a, 'to');
    const around = [tree.attributeStart[to] - 1, tree.attributeStart[to], tree.valueEnd[to], tree.valueEnd[to] + 1];
    assert.deepEqual(
      around.map((offset) => tree.attributeAt(a, offset)),
      [NONE, to, to, NONE],
    );
  });

  it('normalizes literal white space in values, but not references to it', () => {
    const values = scanXml('<r a="1\t2\r\n3\r4\n5" b="&#9;&#xD;&#xA;&amp;lt;&#x1F600;"/>');
    assert.deepEqual(attributesOf(values, root), [
      ['a', '1 2 3 4 5'],
      ['b', '\t\r\n&lt;😀'],
    ]);
  });

  it('reads the control characters and line ends of XML 1.1', () => {
    const modern = scanXml('<?xml version="1.1"?><r\x85a="&#x1;">1\r\x852\r\r\u20283</r>');
    assert.deepEqual([modern.problems, modern.value(0), modern.textOf(root)], [[], '\x01', '1\n2\n\n\n3']);
  });

  it('tells apart names that differ little', () => {
    const names = ['名前', '住所', 'ÿÿ', 'a', 'š', 'abcd', 'abcde', 'abcdf', 'abc'];
    const alike = scanXml(`<r>${names.map((name) => `<${name}/>`).join('')}</r>`);
    assert.deepEqual([alike.problems, outline(alike)], [[], `r(${names.join(' ')})`]);
  });

  it('scopes namespaces', () => {
    const scoped = scanXml('<r xmlns="d" xmlns:p="1"><a xmlns:p="2" xmlns=""><b/></a><c xmlns:q="3"/><e/></r>');
    const everywhere = (prefix: string) =>
      [1, 2, 3, 4, 5].map((element) => scoped.namespaceOf(element, prefix) ?? '-').join('');
    assert.deepEqual(['p', '', 'q', 'z'].map(everywhere), ['12211', 'd--dd', '---3-', '-----']);
    assert.equal(scoped.namespaceOf(root, 'xml'), 'http://www.w3.org/XML/1998/namespace');
  });

  it('is not disturbed by a later scan', () => {
    scanXml('<x y="z"><x/></x>');
    assert.deepEqual(attributesOf(tree, a), [['to', 'x y']]);
  });
});
