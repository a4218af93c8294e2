// Picks refactorings of every kind. Each pick also says what it ought to do, and which lines it may change.
import { readdirSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { basename, dirname, extname, join } from 'node:path';
import { elementActionsAt } from '../../server/src/refactor/element-actions.js';
import { moveFiles } from '../../server/src/refactor/move-files.js';
import { idTarget, valueOf } from '../../server/src/refactor/rename-target.js';
import { rename } from '../../server/src/refactor/rename.js';
import { extractionTarget, holdsChild } from '../../server/src/refactor/restructure.js';
import { walkObjects } from '../../server/src/model/e-object.js';
import { isEcore } from '../../server/src/model/ecore-objects.js';

/** `pick` draws from a list, and `serial` makes names unique. A kind gives undefined where the document has no case. */
export interface Draw {
  workspace;
  document;
  file: string;
  serial: number;
  pick<T>(items: T[]): T | undefined;
}

/** All of Capella's sample models would take the oracle minutes. */
const CAPELLA_MODELS = 12;

export function seededPicker(seed: number) {
  const numbers = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 })[0];
  return (items) => items[numbers.next().value % items.length];
}

export function filesIn(root: string) {
  return readdirSync(root, { recursive: true, withFileTypes: true }).map((entry) => ({
    entry,
    path: join(entry.parentPath, entry.name),
  }));
}

export function thinOut(root: string, pick) {
  const models = filesIn(root).filter(({ path }) => /\.((capella|melody|aird)(modeller|fragment)?|afm)$/.test(path));
  const folders = [
    ...new Set(models.filter(({ path }) => path.endsWith('.capella')).map(({ path }) => dirname(path))),
  ].sort();
  const kept = Array.from({ length: CAPELLA_MODELS }, () => pick(folders));
  for (const { path } of models) if (!kept.some((folder) => path.startsWith(`${folder}/`))) rmSync(path);
}

const objectsOf = ({ roots }) => [...walkObjects(roots)];
const mentions = (word: string) => (line: string) => word.split(/[^\w]+/).every((part) => line.includes(part));

function renaming(fits, targetOf, suffix = 'R') {
  return ({ document, pick, serial }: Draw) => {
    const object = pick(objectsOf(document).filter(fits));
    if (!object) return undefined;
    const target = targetOf(object);
    const old = valueOf(target);
    return { plan: (workspace) => rename(workspace, target, `${old}${suffix}${serial}`), mayChange: mentions(old) };
  };
}

const by = (property) => (object) => ({ object, property });
const ecore = (className) => (object) => isEcore(object, className);

function moving(choose: (draw: Draw) => [string, string]) {
  return (draw: Draw) => {
    const [from, to] = choose(draw);
    const { root } = draw.workspace;
    if (from === '.' || from === '') return undefined;
    return {
      plan: (workspace) => moveFiles(workspace, [{ from: join(root, from), to: join(root, to) }]),
      track: (names) => names.move(from, to),
      mayChange: (line, { file }) =>
        mentions(basename(from))(line) || (`${file}/`.startsWith(`${from}/`) && /#|\.\w+/.test(line)),
    };
  };
}

/** Lines may change within the given elements, at the tags around them, and where they refer to something. */
function acting(name, { document, file }: Draw, elements: number[], track) {
  const { tree } = document;
  const action = elementActionsAt(document, tree.start[elements[0]]).find((each) => each.name === name);
  // The plan says which further elements it changes or deletes. EMF then judges that it has done just that.
  const also = [];
  const plan = async (workspace) => {
    const made = await action.plan(workspace);
    for (const { uri, line } of made.consequences ?? []) {
      const noted = workspace.document(uri);
      const { text, lines } = noted.tree;
      also.push({
        document: noted,
        element: noted.tree.elementAt(text.indexOf('<', lines.offsetAt({ line, character: 0 }))),
      });
    }
    spans = spansOf(also);
    return made;
  };
  let spans;
  const spansOf = (further) =>
    [...elements.map((element) => ({ document, element })), ...further].flatMap(
      ({ document: { tree, displayName }, element }) => {
        const parent = tree.parent[element];
        return [
          [tree.start[element], tree.end[element]],
          [tree.start[parent], tree.startTagEnd[parent]],
          [tree.endTagStart[parent], tree.end[parent]],
        ].map(([start, end]) => ({ file: displayName, start, end }));
      },
    );
  const mayChange = (_, place) => {
    const { tree: text, references } = place.document;
    const touches = ({ start, end }) => start <= place.end && place.start <= end;
    const tagOf = (element) => ({ start: text.start[element], end: text.startTagEnd[element] });
    const endTagOf = (element) => ({ start: text.endTagStart[element], end: text.end[element] });
    return (
      spans.some((span) => span.file === place.file && touches(span)) ||
      (name !== 'moveUp' && name !== 'moveDown' && touches(tagOf(1))) ||
      references.some(
        (each) =>
          touches(each) ||
          (!name.startsWith('move') && [tagOf(each.element), tagOf(each.owner), endTagOf(each.owner)].some(touches)),
      )
    );
  };
  return action && { plan, track: (names) => track(names, file, also), mayChange };
}

function reordering(name) {
  return (draw: Draw) => {
    const { tree } = draw.document;
    const next = (element) => tree.subtreeEnd[element];
    const hasTwin = ({ element }) =>
      tree.parent[next(element)] === tree.parent[element] &&
      next(element) < tree.elementCount &&
      tree.name(next(element)) === tree.name(element);
    const first = draw.pick(objectsOf(draw.document).filter(hasTwin))?.element;
    if (!first) return undefined;
    const pair = [first, next(first)];
    return acting(name, draw, name === 'moveUp' ? pair.toReversed() : pair, (names, file) => names.swap(file, ...pair));
  };
}

export const KINDS = {
  name: renaming((object) => object.feature('name') && object.text('name'), by('name')),
  id: renaming((object) => object.source.document.idAttributeOf(object.element) >= 0, idTarget),
  class: renaming(ecore('EClass'), by('name')),
  feature: renaming(ecore('EStructuralFeature'), by('name')),
  literal: renaming(ecore('EEnumLiteral'), by('name')),
  namespace: renaming((object) => isEcore(object, 'EPackage') && object.text('nsURI'), by('nsURI'), '/'),
  file: moving(({ file, pick, serial }) => [
    file,
    join(dirname(file), pick(['.', 'new folder', '..']), `é ${serial}${extname(file)}`),
  ]),
  folder: moving(({ file, serial }) => [dirname(file), `${dirname(file)}-${serial}/inner`]),
  project: moving(({ workspace, document, serial }) => {
    const root = workspace.uriConverter.platform.rootOf(document.uri);
    const folder = root ? workspace.displayName(root) : '.';
    // The oracle knows Ecore.ecore by the name of its project's folder.
    return [folder, `moved/deeper-${serial}/${basename(folder)}`];
  }),
  moveUp: reordering('moveUp'),
  moveDown: reordering('moveDown'),

  delete(draw: Draw) {
    const object = draw.pick(objectsOf(draw.document).filter((each) => each.eContainer));
    const track = (names, _, also) =>
      [
        { document: draw.document, element: object.element },
        ...also.filter(({ document, element }) => !isEcore(document.objectAt(element), 'EAttribute')),
      ]
        .sort((a, b) => b.element - a.element)
        .forEach(({ document, element }) => names.remove(document.displayName, element));
    return object && acting('delete', draw, [object.element], track);
  },

  extract(draw: Draw) {
    const object = draw.pick(
      objectsOf(draw.document).filter((each) => each.eContainer && each.eContainingFeature.resolveProxies),
    );
    const target = object && draw.workspace.displayName(extractionTarget(object));
    return (
      object && acting('extract', draw, [object.element], (names, file) => names.extract(file, object.element, target))
    );
  },

  inline(draw: Draw) {
    const { document } = draw;
    const reference = draw.pick(
      document.references.filter(
        (each) => each.form === 'href' && holdsChild(document, each) && document.links.resolve(each),
      ),
    );
    const source = reference && document.links.targetDocumentOf(reference);
    if (source?.roots.length !== 1) return undefined;
    return acting('inline', draw, [reference.element], (names, file) =>
      names.inline(file, reference.element, source.displayName),
    );
  },
};

/** Deletions and reorderings of the parts of a metamodel. They are judged by the values that EMF reads in instances. */
export const METAMODEL_KINDS = Object.fromEntries(
  ['EClass', 'EStructuralFeature', 'EEnum', 'EEnumLiteral'].flatMap((className) =>
    ['delete', 'moveUp', 'moveDown'].map((name) => [
      `${name} ${className}`,
      ({ document, pick }: Draw) => {
        // The tag is how the judge recognises an object.
        const object = pick(
          objectsOf(document).filter(
            (each) => isEcore(each, className) && !/^(Tagged|testTag)$/.test(each.text('name')),
          ),
        );
        const action =
          object && elementActionsAt(document, document.tree.start[object.element]).find((each) => each.name === name);
        const features =
          name === 'delete' && object ? [...walkObjects([object])].filter(ecore('EStructuralFeature')) : [];
        return action && { plan: action.plan, deletedFeatures: features.map((each) => each.text('name')) };
      },
    ]),
  ),
);
