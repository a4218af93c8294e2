import assert from 'node:assert/strict';
import { shop } from '../../refactor/fixes/fixing.js';
import { checking } from './checking.js';

const USE = ['--baseline', 'known.jsonl'];
const HEADER = '{"format":"emf-language-server baseline","version":1}\n';
const clerk = (badge) => `\n<clerks badge="${badge}" zzz="1"/>`;
const entry = (file, object, count = 1) =>
  `{"file":"${file}","code":"unknown-feature","object":"${object}","text":"zzz","count":${count}}\n`;

describe('a baseline', () => {
  it('is sorted, one entry a line, with no lines, messages or absolute paths', () => {
    const { check, read } = checking(shop('a.xmi', `${clerk('z')}${clerk('b')}<clerks zzz=""/><clerks zzz=""/>`));
    assert.equal(check(...USE, '--update-baseline').status, 0);
    assert.equal(read('known.jsonl'), HEADER + entry('a.xmi', '', 2) + entry('a.xmi', 'b') + entry('a.xmi', 'z'));
  });

  it('hides known faults wherever their lines go, and shows a second one', () => {
    const { check, edit, faults } = checking(shop('a.xmi', '<clerks zzz=""/>'), {
      'known.jsonl': (HEADER + entry('a.xmi', '')).replaceAll('\n', '\r\n'),
    });
    edit('a.xmi', (text) => text.replace('<clerks', '\r\n\r\n<shelves/>\t<clerks'));
    const { status, stdout, stderr } = check(...USE);
    assert.match(stdout, /no new problems/);
    assert.deepEqual([status, stderr], [0, 'The baseline hides 1 known problem.\n']);
    edit('a.xmi', (text) => text.replace('<shelves/>', '<clerks zzz=""/>'));
    assert.deepEqual(faults(...USE), ['a.xmi unknown-feature']);
  });

  it('does not let a mended fault excuse one of another object', () => {
    const { status, stderr } = checking(shop('a.xmi', clerk('new')), {
      'known.jsonl': HEADER + entry('a.xmi', 'old'),
    }).check(...USE);
    assert.equal(status, 1);
    assert.match(stderr, /lists 1 mended problem/);
  });

  it('knows a shared fault when another reference comes first', () => {
    const link = (name) =>
      `<items xsi:type="shop:Pot" name="${name}"><related xsi:type="shop:Pot" href="pathmap://L/${name}.xmi#p"/></items>`;
    const { check, edit, faults } = checking(shop('a.xmi', link('x')));
    check(...USE, '--update-baseline');
    edit('a.xmi', (text) => text.replace('<items', `${link('y')}<items`));
    assert.deepEqual(faults(...USE), []);
  });

  it('is updated only for the paths that were checked, and loses conflict markers', () => {
    const known = `${HEADER}<<<<<<< HEAD\n${entry('m/gone.xmi', 'x')}${entry('other.xmi', 'y')}`;
    const { check, read } = checking(shop('m/a.xmi', clerk('a')), { 'known.jsonl': known });
    assert.match(check(...USE).stderr, /known.jsonl:2: This is no baseline entry/);
    check('m', ...USE, '--update-baseline');
    assert.equal(read('known.jsonl'), HEADER + entry('m/a.xmi', 'a') + entry('other.xmi', 'y'));
  });

  it('is refused when absent, of another version, or another kind of file', () => {
    const { check, read, files } = checking('', { 'next.jsonl': HEADER.replace('1', '2') });
    assert.match(check(...USE).stderr, /no baseline 'known.jsonl'/);
    assert.match(check('--baseline', 'next.jsonl').stderr, /has version 2/);
    assert.equal(check('--baseline', 'shop.ecore', '--update-baseline').status, 2);
    assert.equal(read('shop.ecore'), files['shop.ecore']);
  });
});
