// A small workspace with a bit of everything, and random things that may happen to it.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { E_TYPE, ECORE, XMI } from './fixture.js';
import { jar, tempFolder } from './temp-folder.js';

const ecore = (name, body, nsURI = `urn:${name}`) =>
  `<ecore:EPackage ${ECORE} name="${name}" nsURI="${nsURI}" nsPrefix="${name}">\n${body}\n</ecore:EPackage>`;
const base = (link = 'EReference" eType="#//Node', id = false) =>
  `<eClassifiers xsi:type="ecore:EClass" name="Node">
<eStructuralFeatures xsi:type="ecore:EAttribute" name="name" iD="${id}" eType="${E_TYPE}EString"/>
<eStructuralFeatures name="to" upperBound="-1" xsi:type="ecore:${link}"/>
<eStructuralFeatures xsi:type="ecore:EReference" name="parts" upperBound="-1" containment="true" eType="#//Node"/>
</eClassifiers>`;
const town = (superType, name = 'Town') =>
  `<eClassifiers xsi:type="ecore:EClass" name="${name}" eSuperTypes="${superType}#//Node"/>`;
const node = (id, to = '', body = '') =>
  `<t:Town ${XMI} xmlns:t="urn:town" xmi:id="${id}" name="n${id}" to="${to}">\n${body}\n</t:Town>`;
const part = (name) => `<parts xsi:type="t:Town" name="${name}"/>`;
const bare = (to) => `<u:Thing ${XMI} xmlns:u="urn:unknown" name="thing" to="${to}"/>`;
const project = (name) => `<projectDescription><name>${name}</name></projectDescription>`;
const mapping = (target) =>
  `<plugin><extension point="org.eclipse.emf.ecore.uri_mapping"><mapping source="pathmap://P/" target="${target}"/></extension></plugin>`;
const bundle = (id) => jar({ 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: lib\n', 'l.xmi': node(id) });
const configuration = (more) => JSON.stringify({ diagnoseClosedFiles: true, ...more });
const FAR =
  'pathmap://P/b.xmi#b platform:/plugin/lib/l.xmi#l pathmap://OUT/o.xmi#o ../built/g.xmi#g platform:/resource/two/b.xmi#nb';

/** The contents that each path may have. The first is there at the start, unless it is undefined. */
const VARIANTS: Record<string, (string | Uint8Array | undefined)[]> = {
  'meta/base.ecore': [
    ecore('base', base()),
    ecore('base', base(`EAttribute" eType="${E_TYPE}EString`)),
    ecore('base', `\n<eClassifiers xsi:type="ecore:EClass" name="First"/>${base(undefined, true)}`),
    ecore('base', '<eClassi'),
  ],
  'meta/town.ecore': [
    ecore('town', town('base.ecore')),
    ecore('town', town('urn:base')),
    ecore('town', town('../two/base.ecore')),
    ecore('town', town('base.ecore', 'City')),
    ecore('town', town('base.ecore'), 'urn:other'),
  ],
  'two/base.ecore': [undefined, ecore('base', base(undefined, true))],
  'one/.project': [project('one'), project('two')],
  'one/plugin.xml': [mapping('platform:/resource/two/'), mapping('../three/')],
  'one/a.xmi': [
    node('a', `../two/b.xmi#b ${FAR}`),
    node('a', '../two/b.xmi#//@parts.0/@parts.1 ../two/B.xmi#b'),
    node('z', '../three/b.xmi#b #z', part('x')),
    node('a', '../two/b.xmi#b').slice(0, -12),
  ],
  'one/loose.xmi': [
    bare('../two/c.part#c'),
    bare('../two/b.xmi#//@parts.0'),
    bare('../two/c.part#c').replace(' name', ' xsi:schemaLocation="urn:unknown ../built/u.ecore#/" name'),
  ],
  'two/.project': [project('two'), project('three')],
  'two/b.xmi': [
    node('b', '../one/a.xmi#a', '<parts xsi:type="t:Town" href="c.part#c"/>'),
    node('b', '#//@parts.0', part('p')),
    node('q'),
    '',
  ],
  'two/c.part': [
    node('c', 'b.xmi#b', part('c0') + part('c1')),
    node('c', '', `${part('c1')}<parts xsi:type="t:Town" href="b.xmi#b"/>`),
    'plain text',
  ],
  'three/b.xmi': [undefined, node('b', '../one/a.xmi#a')],
  'built/g.xmi': [node('g', '../one/a.xmi#a'), node('h')],
  'built/u.ecore': [
    undefined,
    ecore('u', town('../meta/base.ecore', 'Thing'), 'urn:unknown'),
    ecore('u', '', 'urn:unknown'),
  ],
  'built/lib.jar': [bundle('l'), bundle('longer')],
  '../outside/o.xmi': [node('o'), node('p')],
  '.gitignore': ['built/\n', 'built/\nthree/\n', ''],
  'emf.config.json': [
    configuration({ uriMap: { 'pathmap://OUT/': '../outside/' }, bundles: ['built/*.jar'] }),
    configuration({ exclude: ['two'], severity: { 'missing-document': 'info' } }),
    '{ "uriMap": 1 }',
  ],
};
const FILES = Object.keys(VARIANTS);
const FOLDERS = ['one', 'two', 'three', 'built', 'meta'];

const file = fc.constantFrom(...FILES);
const folder = fc.constantFrom(...FOLDERS);
export const changeArbitrary = fc.oneof(
  { weight: 5, arbitrary: fc.record({ kind: fc.constant('write'), file, variant: fc.nat(11) }) },
  { weight: 5, arbitrary: fc.record({ kind: fc.constant('edit'), file, variant: fc.nat(11) }) },
  { weight: 4, arbitrary: fc.record({ kind: fc.constantFrom('delete', 'open'), file }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom('close', 'save'), buffer: fc.nat(5) }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('swap'), folder, other: folder }) },
);

export class ChangingFolder {
  readonly root = join(tempFolder({ 'root/': '' }), 'root');
  readonly buffers = new Map<string, string>();

  constructor() {
    for (const file of FILES) this.#write(file, VARIANTS[file][0]);
  }

  /** What an editor would show for each file that may be a model. */
  get texts(): Map<string, string> {
    const models = FILES.filter((file) => /^\w.*\.(xmi|ecore|part)$/.test(file));
    return new Map(
      models
        .map((file): [string, string] => [file, this.buffers.get(file) ?? this.#read(file)])
        .filter(([, text]) => text),
    );
  }

  /** Tells the listener of each buffer that changes, and of the paths on disk that do. */
  apply(change, listener: { buffer(file: string, text: string | undefined): void; disk(files: string[]): void }) {
    const { kind, folder, other } = change;
    const file = change.file ?? [...this.buffers.keys()][change.buffer % this.buffers.size];
    if (kind === 'swap') return listener.disk(this.#swap(folder, other));
    if (file === undefined) return;
    const variant = VARIANTS[file][change.variant % VARIANTS[file].length];
    if (kind === 'write' || kind === 'delete' || kind === 'save') {
      const isInNewFolder = !existsSync(dirname(join(this.root, file)));
      this.#write(file, kind === 'save' ? this.buffers.get(file) : variant);
      return listener.disk(isInNewFolder ? [dirname(file), file] : [file]);
    }
    const text = kind === 'edit' ? variant : kind === 'open' ? (this.buffers.get(file) ?? this.#read(file)) : undefined;
    if (file.endsWith('.jar') || (kind !== 'close' && typeof text !== 'string')) return;
    if (typeof text === 'string') this.buffers.set(file, text);
    else this.buffers.delete(file);
    listener.buffer(file, this.buffers.get(file));
  }

  #read(file) {
    return existsSync(join(this.root, file)) ? readFileSync(join(this.root, file), 'utf8') : undefined;
  }

  #write(file, content) {
    const path = join(this.root, file);
    if (content === undefined) return rmSync(path, { force: true });
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }

  /** Only the folders are reported, as watchers do. */
  #swap(folder, other) {
    const moves =
      folder === other
        ? []
        : [
            [folder, '../moving'],
            [other, folder],
            ['../moving', other],
          ];
    for (const [from, to] of moves)
      if (existsSync(join(this.root, from))) renameSync(join(this.root, from), join(this.root, to));
    return [folder, other];
  }
}
