import assert from 'node:assert/strict';
import { scanXml } from '../../server/src/xml/scanner.js';
import { NONE } from '../../server/src/xml/xml-tree.js';
import { attributesOf, outline, scanDamaged } from './support.js';

describe('a damaged text has one problem, at the culprit, and keeps its tree', () => {
  const cases: [marked: string, message: RegExp, outline: string][] = [
    ['<r><a n="R«&»D"/><b n="x;"/></r>', /bare '&'.*&amp;/, 'r(a b)'],
    ['<r>«&nbsp;»<a/></r>', /not declared/, 'r(a)'],
    ['<r a="«&#1;»"/>', /version="1.1"/, 'r'],
    ['<r a="«&#xFFFF;»"/>', /not a character/, 'r'],
    ['<r a="«\x01»"/>', /U\+0001/, 'r'],
    ['<r>😀«\ud83d»x</r>', /U\+D83D/, 'r'],
    ['<r a="]]>">«]]>»</r>', /CDATA/, 'r'],
    ['<r><a n="1 «<» 2" m=""/><b/></r>', /cannot hold '<'/, 'r(a b)'],
    ['<r><a>1 «<» 2</a><b/></r>', /&lt;/, 'r(a b)'],
    ['<r><a «n="x»/><b n="y"/></r>', /no closing quote/, 'r(a b)'],
    ['<r><a «n="x»>text</a><b n="y"/></r>', /no closing quote/, 'r(a b)'],
    ['<r><a n="1" «n»="2"/></r>', /'n' is given twice/, 'r(a)'],
    ['<r><a n="1"«m»="2"/></r>', /space before 'm'/, 'r(a)'],
    ['<r><a n="1"«/» ></a></r>', /Write '\/>'/, 'r(a)'],
    ['<r>«<a» n="1"<b/></a><c/></r>', /finish the tag <a>/, 'r(a(b) c)'],
    ['<r>«<a» n="1"<b/><c/></r>', /finish the tag <a>/, 'r(a b c)'],
    ['<r><a>«</a»<b/></r>', /finish the end tag/, 'r(a b)'],
    ['<r><a>«</a n="1">»<b/></r>', /nothing else/, 'r(a b)'],
    ['<r><a><b/>«</z>»<c/></r>', /<\/z> does not match the start tag <a>/, 'r(a(b) c)'],
    ['<r><a>«</z>»<b/></a><c/></r>', /<\/z> has no start tag/, 'r(a(b) c)'],
    ['<r><a>«<b»></a></b><c/></r>', /<b> is not closed/, 'r(a(b) c)'],
    ['<r>«<a» n="1"><a n="2"/><a n="3"/></r>', /<a> is not closed/, 'r(a a a)'],
    ['<r>\n «<a»>\n  <b/>\n <c/>\n</r>', /<a> is not closed/, 'r(a(b) c)'],
    ['<a>\n <a>\n  «<a»>\n  <a/>\n </a>\n <a/>\n</a>', /<a> is not closed/, 'a(a(a a) a)'],
    ['<r>\n <a>\n  <a/>\n  «</a>»\n  <b/>\n </a>\n</r>', /no start tag/, 'r(a(a b))'],
    ['<r>\n<a>\n<b/>\n</a>\n«<a»>\n<b/>\n<a>\n</a>\n</r>', /<a> is not closed/, 'r(a(b) a(b) a)'],
    ['<r>\n<p>\n  <a>\n  </a>\n  «<a»>\n  </p>\n</r>', /<a> is not closed/, 'r(p(a a))'],
    ['<r>\n <a«/>»\n  <b/>\n </a>\n</r>', /Remove the '\/'/, 'r(a(b))'],
    ['<r>\n <a>\n  «<b»>\n   <c/>\n', /ends inside the element <b>/, 'r(a(b(c)))'],
    ['<r><a><a «n="x»', /ends inside the value of 'n'/, 'r(a(a))'],
    ['«<r»>\n <a/>\n', /<r> is not closed/, 'r(a)'],
    ['<r><!-- a «--» b --><a/></r>', /cannot hold '--'/, 'r(a)'],
    ['<r>«<!--» note <a/><!-- other --><b/></r>', /comment is not closed/, 'r(a b)'],
    ['<r><a>«<![CDATA[»x</a><b/></r>', /CDATA section is not closed/, 'r(a b)'],
    ['«»', /empty/, ''],
    ['«not a model»\nat all', /no XML element/, ''],
    ['«\n»<?xml version="1.0"?><r/>', /before the XML declaration/, 'r'],
    ['«junk»<?xml version="1.0"?><r/>', /before the XML declaration/, 'r'],
    ['«<?xml» version="1.0"\n<r/>', /finish the XML declaration/, 'r'],
    ['<?xml version="2.0«"»?><r/>', /version number/, 'r'],
    ['<r/><!-- end -->\n«junk»\n', /outside the root/, 'r'],
    ['<r/>«<s»/>', /second root/, 'r s'],
    ['<r a="1" «\xa0»b="2"/>', /U\+00A0/, 'r'],
  ];
  for (const [marked, message, expected] of cases) {
    it(JSON.stringify(marked), () => assert.equal(outline(scanDamaged(marked, message)), expected));
  }
});

describe('a damaged attribute spares its neighbours', () => {
  const cases: [marked: string, message: RegExp, value: string][] = [
    ['<r «a="x y» z="/1"/>', /no closing quote/, 'x y'],
    ['<r «a="x»\n    z="/1"/>', /no closing quote/, 'x'],
    [`<r «a='x» z="/1"/>`, /no closing quote/, 'x'],
    ['<r «a="» z="/1"/>', /no closing quote/, ''],
    ['<r a=«x y»" z="/1"/>', /needs quotes/, 'x y'],
    ['<r a=«x» z="/1"/>', /needs quotes/, 'x'],
    ['<r a="say «"»hi" now" z="/1"/>', /&quot;/, 'say "hi" now'],
    ['<r «a»"x" z="/1"/>', /Expected '='/, 'x'],
    ['<r «a»= z="/1"/>', /no value/, ''],
    ['<r «a» z="/1"/>', /no value/, ''],
  ];
  for (const [marked, message, value] of cases) {
    it(JSON.stringify(marked), () => {
      assert.deepEqual(attributesOf(scanDamaged(marked, message), 1), [
        ['a', value],
        ['z', '/1'],
      ]);
    });
  }
});

describe('a tag that is being typed is found at the cursor', () => {
  const typed: [typed: string, element: string, attribute?: string, value?: string][] = [
    ['<', ''],
    ['<na', 'na'],
    ['<a ', 'a'],
    ['<a b', 'a', 'b', ''],
    ['<a b=', 'a', 'b', ''],
    ['<a b="', 'a', 'b', ''],
    ['<a b="x', 'a', 'b', 'x'],
    ['<a c="1" b="x ', 'a', 'b', 'x '],
  ];
  const surroundings = [
    ['<r>\n  <a n="1"></a>\n  ', '\n  <a n="2"/>\n</r>', 4],
    ['<r>\n  <a n="1"></a>\n', '\n  <a n="2"></a>\n</r>', 4],
    ['<r><a/>', '<a n="2"/></r>', 4],
    ['<r><a/>', '</r>', 3],
    ['<r><a/>', '', 3],
  ] as const;
  for (const [text, name, attributeName, value] of typed) {
    it(text, () => {
      for (const [before, after, elements] of surroundings) {
        const tree = scanXml(before + text + after);
        const cursor = before.length + text.length;
        assert.deepEqual([tree.elementAt(cursor), tree.name(3), tree.problems.length], [3, name, 1]);
        assert.equal(tree.children(1).length, elements - 1);
        const attribute = tree.attributeAt(3, cursor);
        const found = attribute === NONE ? [] : [tree.attributeName(attribute), tree.value(attribute)];
        assert.deepEqual(found, attributeName ? [attributeName, value] : []);
      }
    });
  }
});
