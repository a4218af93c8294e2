import fc from 'fast-check';

const oneOf = (...choices: string[]) => fc.constantFrom(...choices);
const many = (part: fc.Arbitrary<string>, maxLength = 3) =>
  fc.array(part, { maxLength }).map((parts) => parts.join(''));
const sequence = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((each) => each.join(''));

const name = fc.oneof(
  { arbitrary: oneOf('a', 'b', 'xmi:id', 'owned-Element.1', '_', '__proto__', 'constructor'), weight: 30 },
  { arbitrary: oneOf('é', '名前', '住所', 'a𐐀'), weight: 1 },
);
const space = oneOf(' ', ' ', '\n  ', '\r\n', '\t', '\r');
const optionalSpace = oneOf('', '', '', ' ', '\n');
const data = fc.oneof(
  space,
  oneOf('x', 'b=', '/', ' >', '--', 'é', '😀', '\x85', '\u2028', '&lt;', '&amp;', '&#xA;', '&#13;', '&#x1F600;'),
);
const value = fc.oneof(
  many(fc.oneof(data, oneOf("'", ']]>', '&quot;'))).map((text) => `"${text}"`),
  many(fc.oneof(data, oneOf('"', '&apos;'))).map((text) => `'${text}'`),
);
const attributes = fc
  .uniqueArray(fc.tuple(name, space, optionalSpace, optionalSpace, value), { selector: ([each]) => each, maxLength: 3 })
  .map((all) => all.map(([each, gap, before, after, text]) => `${gap}${each}${before}=${after}${text}`).join(''));
const miscellany = fc.oneof(space, oneOf('<!---->', '<!-- <a b="&"> - ]]> -->', '<?pi?>', '<?pi <a> & ? >?>'));
const cdata = many(oneOf('<a>', '&', ']', '\r\n', '<!--', '"')).map((text) => `<![CDATA[${text}]]>`);

function element(depth: number): fc.Arbitrary<string> {
  const leaves = [data, miscellany, cdata, oneOf('"', "'", ']')];
  const content = many(
    depth === 0 ? fc.oneof(...leaves) : fc.oneof(...leaves, { arbitrary: element(depth - 1), weight: 4 }),
    4,
  );
  return fc
    .tuple(name, attributes, optionalSpace, fc.option(content, { freq: 4 }))
    .map(([tag, all, gap, inner]) =>
      inner === null ? `<${tag}${all}${gap}/>` : `<${tag}${all}${gap}>${inner}</${tag}${gap}>`,
    );
}

const declaration = oneOf(
  '',
  '\ufeff',
  '<?xml version="1.0" encoding="UTF-8"?>',
  "<?xml version = '1.0' standalone='yes' ?>",
  '<?xml version="1.1"?>',
);
const doctype = oneOf(
  '',
  '',
  '',
  '',
  '<!DOCTYPE a>',
  '<!DOCTYPE a [<!ELEMENT a ANY><!-- ]> --><!ATTLIST a b CDATA #IMPLIED>]>',
);

export const wellFormedText = sequence(declaration, many(miscellany, 2), doctype, element(2), many(miscellany, 2));

const debris = oneOf(
  ...'<>/="\'&;#-!?[]:1x \n\r\0\x01\x7f\x85\xa0×ļĢ\ufeff\uffff\udc00',
  ...['', '', '', '', '', '', '<a>', '</a>', '<a/>', ' a="1"', '<!--', '-->', '--', '<![CDATA[', ']]>', '<?', '?>'],
  ...['<?xml version="1.0"?>', '<?XML?>', '<!DOCTYPE a>', '&e;', '&#1;', '&#0;', '&#xD800;', '&#X41;', '&#x110000;'],
  ...['\n<<<<<<< HEAD\n', '\n=======\n', '\n>>>>>>> topic\n', '\n<<<<<<< HEAD\n<a>\n=======\n>>>>>>> topic\n'],
);

const edit = fc.record({
  place: fc.noBias(fc.nat(2 ** 24)),
  removed: fc.constantFrom(0, 0, 0, 1, 1, 1, 2, 5, 20, Infinity),
  inserted: debris,
});

/** One to three edits, as a function to apply to a text. */
export const mutation = fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => ({
  edits,
  applyTo: (original: string) =>
    edits
      .reduce((text, { place, removed, inserted }) => {
        const offset = place % (text.length + 1);
        return text.slice(0, offset) + inserted + text.slice(offset + removed);
      }, original)
      // saxes takes any character for the second half of a surrogate pair, so it is no judge of a lone first half.
      .replace(/[\ud800-\udbff](?![\udc00-\udfff])/g, '?'),
}));

export const debrisText = many(debris, 12);
