import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { looksLikeModel } from '../../server/src/io/model-content.js';
import { canEncode, decodeText, encodeText } from '../../server/src/io/encodings/text-codec.js';
import { bundled, zip } from './fixtures.js';

const document = (encoding: string, name: string) =>
  `<?xml version="1.0" encoding="${encoding}"?>\r\n<a n="${name}"/>\n`;
const raw = (text: string) => Buffer.from(text, 'latin1');

describe('text codec', () => {
  const cases = [
    ['UTF-8', 'utf8', 'é😀\uFFFD'],
    ['UTF8', 'utf8', 'é', 'with a mark'],
    ['UTF-16', 'utf16le', 'é😀', 'with a mark'],
    ['UTF-16', 'utf16be', 'é😀\uFFFD', 'with a mark'],
    ['UnicodeLittle', 'utf16le', '名'],
    ['UTF-16BE', 'utf16be', '名'],
    ['UTF-32', 'utf32le', '😀', 'with a mark'],
    ['ASCII', 'ascii', '&#xe9;'],
    ['ISO8859_1', 'latin1', 'é\x80'],
    ['8859_2', 'iso88592', 'Ł'],
    ['ISO8859_15_FDIS', 'iso885915', '€'],
    ['Cp1252', 'win1252', '€é'],
    ['windows-1251', 'win1251', 'ж'],
    ['KOI8_R', 'koi8r', 'ж'],
    ['MS874', 'win874', 'ก'],
    ['MacRoman', 'macroman', 'é'],
    ['MS932', 'cp932', '表①'],
    ['windows-31j', 'cp932', '表'],
    ['SJIS', 'shiftjis', '表'],
    ['EUC_JP', 'eucjp', '表'],
    ['x-mswin-936', 'gbk', '汉'],
    ['EUC_CN', 'gbk', '汉'],
    ['GB18030', 'gb18030', '汉😀'],
    ['MS949', 'cp949', '한'],
    ['EUC_KR', 'euckr', '한'],
    ['MS950', 'cp950', '漢'],
    ['Big5_HKSCS', 'big5hkscs', '漢'],
  ];
  for (const [declared, actual, name, mark = ''] of cases) {
    it(`reads and writes ${declared} as ${actual} ${mark}`, () => {
      const bytes = iconv.encode((mark && '\uFEFF') + document(declared, name), actual);
      const { text, format, problem } = decodeText(bytes);
      assert.deepEqual([text, problem], [document(declared, name), undefined]);
      assert.deepEqual(encodeText(text, format), bytes);
    });
  }

  const faults: [string, Buffer, string, string, RegExp][] = [
    ['Latin-1 in UTF-8', raw(document('UTF-8', '\xc3\xa0\xe9\xe8')), 'àéè', 'é', /not valid UTF-8/],
    ['UTF-8 in ASCII', Buffer.from(document('ASCII', 'xéè')), 'xéè', 'é', /not valid US-ASCII/],
    ['an unassigned byte', raw(document('Cp1252', '\x80\x81')), '€\uFFFD', '\uFFFD', /not valid Cp1252/],
    ['half a character', raw(document('SJIS', '\x95 ')), '\uFFFD ', '\uFFFD', /not valid SJIS/],
    ['a lone surrogate', Buffer.from(document('UTF-16', '\ud800'), 'utf16le'), '\ud800', '\ud800', /UTF-16LE/],
    ['UTF-8 declared as UTF-16', Buffer.from(document('UTF-16', 'é')), 'é', 'UTF-16', /stored as UTF-8/],
    [
      'UTF-16 declared as UTF-8',
      Buffer.from(`\uFEFF${document('UTF-8', 'é')}`, 'utf16le'),
      'é',
      'UTF-8',
      /as UTF-16LE/,
    ],
    ['an unknown encoding', Buffer.from(document('Martian', 'é')), 'é', 'Martian', /"Martian" is unknown/],
    ['a name of a property', Buffer.from(document('constructor', 'é')), 'é', 'constructor', /is unknown/],
  ];
  for (const [title, bytes, name, marked, message] of faults) {
    it(`reports ${title} once, and reads the rest`, () => {
      const { text, problem } = decodeText(bytes);
      assert.ok(text.endsWith(`<a n="${name}"/>\n`), text);
      assert.deepEqual([problem?.code, text.slice(problem?.start, problem?.end)], ['bad-encoding', marked]);
      assert.match(problem?.message ?? '', message);
    });
  }

  it('reads ISO-2022-JP, and keeps its lines', () => {
    const stored = document('ISO2022JP', '\x1b$BI=\x1b(B');
    const { text, format, problem } = decodeText(raw(stored));
    assert.deepEqual([text, problem, canEncode('表', format)], [document('ISO2022JP', '表'), undefined, false]);
    assert.deepEqual(encodeText(`${text}<!---->`, format), raw(`${stored}<!---->`));
  });

  it('finds the declaration after stray text or a conflict marker', () => {
    for (const before of ['\n x', '<<<<<<< HEAD\n']) {
      assert.equal(decodeText(raw(before + document('Cp1252', '\x80'))).text, before + document('Cp1252', '€'));
    }
  });

  it('names files that hold no XML', () => {
    assert.match(decodeText(raw('version https://git-lfs.github.com/spec/v1\noid x\n')).problem?.message ?? '', /LFS/);
    assert.match(decodeText(raw('\x89emf\n\r\x1a\n\0')).problem?.message ?? '', /binary/);
    assert.deepEqual(decodeText(new Uint8Array()), { text: '', format: { encoding: 'UTF-8', bom: false } });
  });

  it('gives any bytes back', () => {
    const starts = ['', '\xef\xbb\xbf', '\xff\xfe', '\xfe\xff', '\xff\xfe\0\0'];
    const start = fc.constantFrom(
      ...starts,
      ...['ASCII', 'Cp1252', 'MS932', 'GB18030'].map((name) => document(name, '')),
    );
    const property = fc.property(start, fc.uint8Array(), (first, rest) => {
      const bytes = Buffer.concat([raw(first), rest]);
      const { text, format } = decodeText(bytes);
      assert.deepEqual(encodeText(text, format), bytes);
    });
    fc.assert(property, { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
  });

  it('keeps the odd bytes of the lines that an edit leaves', () => {
    // Both pairs mean the same character.
    const stored = `${document('MS932', '')}\x87\x90\n\x81\xe0\nold\n`;
    const { text, format } = decodeText(raw(stored));
    assert.deepEqual(encodeText(text.replace('old', 'new'), format), raw(stored.replace('old', 'new')));
  });

  it('throws rather than lose a character', () => {
    const lacking = { ASCII: 'é', ISO8859_1: '€', Cp1252: '\uFFFD', SJIS: '😀', 'UTF-8': '\ud800' };
    for (const [encoding, character] of Object.entries(lacking)) {
      assert.deepEqual([canEncode('?', { encoding }), canEncode(character, { encoding })], [true, false], encoding);
      assert.throws(() => encodeText(`a${character}`, { encoding }), /has no character U\+/);
    }
  });

  it('works in a bundle', () => {
    const script = bundled(`import { encodeText } from '../../server/src/io/encodings/text-codec.js';
      process.stdout.write(encodeText('表', { encoding: 'MS932' }));`);
    assert.deepEqual(execFileSync(process.execPath, [script]), raw('\x95\x5c'));
  });
});

describe('looksLikeModel', () => {
  it('knows XML of any namespace by a path that only EMF writes', () => {
    const xml = (value, namespace = 'urn:m') => `<m:M xmlns:m="${namespace}"><wire to="${value}"/></m:M>`;
    for (const value of ['//@parts.0', '//@box/@parts.12/@pin //@parts.1', 'b.m#//@parts.0'])
      assert.ok(looksLikeModel(xml(value)), value);
    for (const value of ['//@id', '//part/@id', '//@size[. = 1.5]', 'see //@parts.0', 'https://example.org/@ann.2'])
      assert.ok(!looksLikeModel(xml(value)), value);
    assert.ok(!looksLikeModel(xml('//@parts.0', 'http://www.w3.org/1999/XSL/Transform')));
    assert.ok(!looksLikeModel('<section><item value="//@parts.0"/></section>'));
  });

  const root = '<p:A xmlns:x="http://www.omg.org/XMI" xmlns:p="p"';
  const models = {
    'a cut-off root': root,
    'a newer XMI': "<x:XMI xmlns:x='http://schema.omg.org/spec/XMI/2.1'/>",
    'a known namespace': '<A xmlns="known"/>',
    'a long licence': `<?xml version="1.0"?><!-- <b> ${'licence '.repeat(5000)}-->${root}>`,
    'a DOCTYPE': `<!DOCTYPE A [<!ENTITY e "<b/>"><!-- it's -->]>${root}>`,
    'stray text': `oops\n<?xml version="1.0"?>${root}>`,
    'an empty element above the root': `<?xml version="1.0"?>\n<items name="a > b"/>\n${root}>`,
    'elements above the root': `<a><b/><!-- <c> --></a>\n</d>\n${root}>`,
    'conflict markers': `<<<<<<< HEAD\n<p:A a="1"\n=======\n<p:A a="2"\n>>>>>>> b\n xmlns:x="http://www.omg.org/XMI">`,
    'a conflict in the root tag': `<p:A\n<<<<<<< HEAD\n a="1"\n=======\n>>>>>>> b\n xmlns:x="http://www.omg.org/XMI">`,
    'UTF-16': Buffer.from(`${root}>`, 'utf16le').swap16(),
    'UTF-32': iconv.encode(`\uFEFF${root}>`, 'utf32le'),
    'a zipped resource': zip({ ResourceContents: root }),
  };
  const others = {
    'an empty file': '',
    'plain XML': '<project xmlns="other" xmlns:k="known"/>',
    'a schema': '<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema" xmlns:xmi="http://www.omg.org/XMI"/>',
    'a page that quotes a model': `# Use\n\`\`\`xml\n<?xml version="1.0"?>${root}>`,
    'a comment that names XMI': `<!-- ${root}> --><a/>`,
    'XML that holds a model': `<settings><saved/>${root}/></settings>`,
    'XML that quotes a model': `<a><![CDATA[</a>${root}>]]></a>`,
    'a jar': zip({ 'a.xmi': root }, 0),
    'a picture': raw('\x89PNG\r\n\x1a\n\0\0\0\0<'),
  };
  for (const [title, head] of Object.entries({ ...models, ...others })) {
    it(`${title in models ? 'takes' : 'leaves'} ${title}`, () => {
      assert.equal(
        looksLikeModel(Buffer.from(head), (namespace) => namespace === 'known'),
        title in models,
      );
    });
  }
});
