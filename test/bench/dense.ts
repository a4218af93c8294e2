// Documents that cost much memory for their size, each in another way.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { URI, Workspace } from '../../server/src/index.js';
import { DEFAULT_LIMITS } from '../../server/src/io/limits.js';
import { BIN } from '../support/command.js';
import { ECORE } from '../support/fixture.js';
import { SHOP } from '../support/models.js';
import { cornerWorkspace } from './generated.js';
import { measureProcess, row, size, time } from './measure.js';

const UNKNOWN = SHOP.replace('shop/1.0', 'absent');
const shop = (unit) => [`<shop:Shop ${SHOP}>`, unit, '</shop:Shop>'];
const bare = (unit) => [`<shop:Shop ${UNKNOWN}>`, unit, '</shop:Shop>'];
const word = (index) => `n${index.toString(36)}`;
const many = (count, make) => Array.from({ length: count }, (_, index) => make(word(index))).join('');
const pot = (attribute, unit) => [
  `<shop:Shop ${SHOP}><items xsi:type="shop:Pot" xmi:id="a" ${attribute}="`,
  unit,
  '"/></shop:Shop>',
];

/** Each is a start, a unit that is repeated with a new word each time, and an end. */
export const DENSE = {
  'empty elements': shop(() => '<clerks/>'),
  'empty elements without a metamodel': bare(() => '<a/>'),
  'text elements without a metamodel': bare(() => '<a>b</a>'),
  'attributes without a metamodel': bare(() => '<a b="c" d="e" f="g" h="i"/>'),
  'new words without a metamodel': bare((name) => `<a b="${name}" c="${name}x"/>`),
  'namespace scopes': shop((name) => `<clerks xmlns:p="${name}"/>`),
  'scopes among many prefixes': [
    `<shop:Shop ${SHOP}${many(2000, (name) => ` xmlns:${name}="u"`)}>`,
    (name) => `<clerks xmlns:p="${name}"/>`,
    '</shop:Shop>',
  ],
  'one declaration again and again': shop(() => '<clerks xmlns:p="u"/>'),
  'element names': bare((name) => `<${name}/>`),
  'attribute names': bare((name) => `<a ${name}=""/>`),
  'pairs of names': bare(
    (name) => `<${name.slice(0, 3)}><x${name.slice(-2)} y${name.slice(-2)}=""/></${name.slice(0, 3)}>`,
  ),
  types: bare((name) => `<a xsi:type="shop:${name}"/>`),
  IDs: shop((name) => `<clerks badge="${name}"/>`),
  'one ID again and again': shop(() => '<clerks badge="a"/>'),
  'references in one list': pot('related', () => 'a '),
  'broken references in one list': pot('related', () => 'b '),
  'references without a metamodel': [`<shop:Shop ${UNKNOWN}><a xmi:id="a"/><b c="`, () => '#a ', '"/></shop:Shop>'],
  'references by index': shop(() => '<items xsi:type="shop:Pot" related="//@items.0"/>'),
  opposites: shop((name) => `<clerks badge="${name}"/><shelves label="${name}" keeper="${name}"/>`),
  'lost documents': bare((name) => `<a href="${name}.xmi#/"/>`),
  'values in one list': pot('tags', () => 'a '),
  'unknown features': shop(() => '<a/>'),
  classes: [
    `<ecore:EPackage ${ECORE} name="p" nsURI="u" nsPrefix="p">`,
    (name) => `<eClassifiers xsi:type="ecore:EClass" name="${name}"/>`,
    '</ecore:EPackage>',
  ],
  'nameless packages': [
    `<ecore:EPackage ${ECORE} name="p" nsURI="u" nsPrefix="p">`,
    () => '<eSubpackages/>',
    '</ecore:EPackage>',
  ],
  comments: shop(() => '<!---->'),
  'empty lines': [`<shop:Shop ${SHOP}>`, () => '\n', '<a/></shop:Shop>'],
  'character references': [`<shop:Shop ${UNKNOWN} a="`, () => '&#9;', '"/>'],
  'entity declarations': [
    '<!DOCTYPE a [',
    (name) => `<!ENTITY ${name} "">`,
    `]><ecore:EPackage ${ECORE}></ecore:EPackage>`,
  ],
  'wide characters': [`<shop:Shop ${UNKNOWN} a="`, () => 'Ω abcdefgh', '"><a b/></shop:Shop>'],
  'long names, one wide character and a conflict': [
    `<shop:Shop ${UNKNOWN} a="Ω">\n<<<<<<< a\n=======\n>>>>>>> b\n`,
    () => '<aVeryLongElementName/>',
    '</shop:Shop>',
  ],
  'long names, one wide character and damage': [
    `<shop:Shop ${UNKNOWN} a="Ω"><b>`,
    () => '<anElementNameThatIsVeryLong/>',
    '</shop:Shop>',
  ],
  'end tags without a start': shop(() => '</a>'),
  'unfinished tags': shop(() => '<'),
  'merge conflicts': shop(() => '\n<<<<<<<\n=======\n>>>>>>>'),
};

export function denseText([start, unit, end], bytes) {
  const parts = [start];
  for (let index = 0, length = start.length + end.length; length < bytes;) {
    const block = Array.from({ length: 100 }, () => unit(word(index++))).join('');
    length += Buffer.byteLength(block);
    parts.push(block);
  }
  return parts.join('') + end;
}

/** A document costs most just within the limits. Their place is found on a sample, with limits of a hundredth. */
export function largestRead(kind) {
  const SCALE = 100;
  const root = cornerWorkspace('');
  const isRead = (bytes) => {
    const { resourceSet } = new Workspace(root);
    resourceSet.uriConverter.limits = { ...DEFAULT_LIMITS, nodes: DEFAULT_LIMITS.nodes / SCALE };
    const resource = resourceSet.createResource(URI.createFileURI(join(root, 'sample.xmi')));
    resource.load({ content: denseText(kind, bytes) });
    return !resource.document.readFailure;
  };
  let [low, high] = [0, DEFAULT_LIMITS.documentBytes / SCALE];
  for (let step = 0; step < 14; step++) {
    const middle = (low + high) / 2;
    [low, high] = isRead(middle) ? [middle, high] : [low, middle];
  }
  return 0.97 * SCALE * low;
}

export function measureDense(kind, bytes) {
  const root = cornerWorkspace(denseText(kind, bytes));
  const { ms, megabytes, stdout } = measureProcess(
    root,
    process.execPath,
    BIN,
    'check',
    ...readdirSync(root),
    '--format',
    'json',
  );
  rmSync(root, { recursive: true });
  return { ms, megabytes, bytes, isRefused: stdout.includes("'limits.nodes'") };
}

/** The estimate can be too high, as some counting starts only at a fixed length. */
export function measureLargestRead(kind) {
  for (let bytes = largestRead(kind); ; bytes *= 0.85) {
    const measured = measureDense(kind, bytes);
    if (!measured.isRefused) return measured;
  }
}

export function dense() {
  const cost = ({ ms, megabytes }) => `${time(ms)}, ${size(megabytes)}`;
  for (const name of ['empty elements without a metamodel', 'namespace scopes']) {
    const measured = measureDense(DENSE[name], 191e6);
    row(`191 MB of ${name}, ${measured.isRefused ? 'refused' : 'checked'}`, cost(measured), '', '');
  }
  const kinds = Object.entries(DENSE).map(([name, kind]) => ({ name, ...measureLargestRead(kind) }));
  const worst = kinds.reduce((a, b) => (b.megabytes > a.megabytes ? b : a));
  const title = `The costliest of ${kinds.length} kinds of dense document at the limits: ${size(worst.bytes / 1e6)} of ${worst.name}`;
  row(title, cost(worst), '', '');
}
