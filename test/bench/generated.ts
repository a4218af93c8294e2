// Workspaces that are large in one direction each.
import { parseFixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { jar, tempFolder } from '../support/temp-folder.js';

const METAMODEL = parseFixture(SHOP_ECORE).files;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const shop = (lines, separator = '\n') => [`<shop:Shop ${SHOP}>`, ...lines, '</shop:Shop>'].join(separator);
const id = (index) => `_${index.toString(36).padStart(22, 'x')}`;
/** Far apart, so that references do not merely follow the text. */
const other = (index, count) => (index * 7919 + 1) % count;

/** About 200 bytes and one reference for each object. */
export function largeDocument(count) {
  const name = 'A pot with a name that is as long as the attributes of a real model are together ';
  const pot = (index) =>
    `  <items xsi:type="shop:Pot" xmi:id="${id(index)}" name="${name}${index}" related="${id(other(index, count))}"/>`;
  return tempFolder({ ...METAMODEL, 'large.xmi': shop(times(count, pot)) });
}

/**
 * `large.xmi` and two edits of it, `ours` and `theirs`. Each renames, removes and inserts one object in a hundred, so
 * where references go by index nearly every line changes.
 */
export function largeFork(count, byIndex) {
  const name = 'A pot with a name that is as long as the attributes of a real model are together ';
  const version = (side = '', offset = NaN) => {
    const pots = times(count, (index) => index).flatMap((index) => {
      const turn = (index % 100) - offset;
      return turn === 1 ? [] : turn === 11 ? [count + index, index] : [index];
    });
    const positions = new Map(pots.map((index, position) => [index, position]));
    const pot = (index) => {
      // Only pots with even numbers are referred to, and only those with odd ones are removed.
      const target = other(index, count) & ~1;
      const own = byIndex ? `tags="${id(index)}"` : `xmi:id="${id(index)}"`;
      const related = byIndex ? `//@items.${positions.get(target)}` : id(target);
      const mark = (index % 100) - offset === 21 ? side : '';
      return `  <items xsi:type="shop:Pot" ${own} name="${name}${index}${mark}" related="${related}"/>`;
    };
    return shop(pots.map(pot));
  };
  const sides = { 'sides/ours': version(' of ours', 0), 'sides/theirs': version(' of theirs', 50) };
  const ignored = { '.gitignore': 'sides/' };
  return tempFolder({ ...METAMODEL, ...ignored, ...sides, 'large.xmi': version() });
}

/** Each makes a document with `count` siblings. */
export const CORNERS = {
  'siblings addressed by index': (count) =>
    shop(times(count, (index) => `<items xsi:type="shop:Pot" related="//@items.${other(index, count)}"/>`)),
  'siblings addressed by key': (count) =>
    shop([
      ...times(count, (index) => `<shelves label="s${index}" keeper="c${index}"/>`),
      ...times(count, (index) => `<clerks badge="c${index}" shelves="//@shelves[label='s${index}',floor='0']"/>`),
    ]),
  'siblings addressed by name': (count) =>
    METAMODEL['shop.ecore']
      .replace('shop/1.0', 'many')
      .replace('</ecore:EPackage>', () =>
        [
          ...times(
            count,
            (index) =>
              `<eClassifiers xsi:type="ecore:EClass" name="C${index}" eSuperTypes="#//${index % 2 ? `C${index - 1}` : 'Pot'}"/>`,
          ),
          '</ecore:EPackage>',
        ].join('\n'),
      ),
  'references in one attribute': (count) =>
    shop([
      `<items xsi:type="shop:Pot" related="${times(count, id).join(' ')}"/>`,
      ...times(count, (index) => `<items xsi:type="shop:Pot" xmi:id="${id(index)}"/>`),
    ]),
  'broken references, all on one line': (count) =>
    shop(
      times(
        count,
        (index) =>
          `<items xsi:type="shop:Pot" xmi:id="${id(index)}" related="${index % 2 ? `${id(index)}z` : `//@itms.${index}`}"/>`,
      ),
      '',
    ),
};

export function cornerWorkspace(text) {
  return tempFolder({ ...METAMODEL, [text.includes('<ecore:EPackage') ? 'corner.ecore' : 'corner.xmi']: text });
}

/** Two small workspaces, of which the second has a `bundles` folder. Its jars are signed ones' shape: a digest for each class. */
export function withAndWithoutJars(count) {
  const classes = times(100, (index) => `org/example/internal/Class${index}.class`);
  const digests = classes.map((name) => `\r\nName: ${name}\r\nSHA-256-Digest: ${'A'.repeat(43)}=\r\n`).join('');
  const bundle = (index) =>
    jar({
      'META-INF/MANIFEST.MF': `Manifest-Version: 1.0\r\nBundle-SymbolicName: org.example.b${index};singleton:=true\r\nBundle-Version: 1.0.0\r\n${digests}`,
      ...Object.fromEntries(classes.map((name) => [name, ''])),
      'plugin.xml':
        index % 5 === 0
          ? `<plugin><extension point="org.eclipse.emf.ecore.generated_package"><package uri="urn:b${index}" class="b${index}.P" genModel="model/m.genmodel"/></extension></plugin>`
          : '<plugin><extension point="org.eclipse.ui.views"/></plugin>',
      ...(index % 5 === 0 && {
        'model/m.ecore': METAMODEL['shop.ecore'].replace('http://example.com/shop/1.0', `urn:b${index}`),
      }),
    });
  const plugins = tempFolder(
    Object.fromEntries(times(count, (index) => [`org.example.b${index}_1.0.0.jar`, bundle(index)])),
  );
  const files = { ...METAMODEL, 'a.xmi': shop([]) };
  return [tempFolder(files), tempFolder({ ...files, 'emf.config.json': JSON.stringify({ bundles: [plugins] }) })];
}
