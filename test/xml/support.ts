import assert from 'node:assert/strict';
import { SaxesParser } from 'saxes';
import { scanXml } from '../../server/src/xml/scanner.js';
import { DOCUMENT, type XmlTree } from '../../server/src/xml/xml-tree.js';

/** The nesting of a small tree, as in `r(a(b) c)`. An element without a name is `?`. */
export function outline(tree: XmlTree, element = DOCUMENT): string {
  const children = tree.children(element).map((child) => outline(tree, child));
  if (element === DOCUMENT) return children.join(' ');
  return (tree.name(element) || '?') + (children.length ? `(${children.join(' ')})` : '');
}

export function attributesOf(tree: XmlTree, element: number) {
  const first = tree.firstAttribute[element];
  return Array.from({ length: tree.firstAttribute[element + 1] - first }, (_, index) => [
    tree.attributeName(first + index),
    tree.value(first + index),
  ]);
}

/** Scans a text in which `«…»` marks the range of the one problem that it must have. */
export function scanDamaged(marked: string, message: RegExp, code = 'malformed-xml') {
  const text = marked.replace(/[«»]/g, '');
  const tree = scanXml(text);
  const marks = tree.problems.map(
    ({ start, end }) => `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`,
  );
  assert.deepEqual(marks, [marked]);
  assert.equal(tree.problems[0].code, code);
  assert.match(tree.problems[0].message, message);
  return tree;
}

/** The elements that saxes reads, or undefined if it finds a fault. */
function readWithSaxes(text: string) {
  const elements = [{ name: '', parent: -1, attributes: [] as string[][], text: '' }];
  let current = DOCUMENT;
  const parser = new SaxesParser();
  const addText = (data: string) => (elements[current].text += current === DOCUMENT ? '' : data);
  parser.on('opentag', ({ name, attributes }) => {
    current = elements.push({ name, parent: current, attributes: Object.entries(attributes), text: '' }) - 1;
  });
  parser.on('closetag', () => (current = elements[current].parent));
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    parser.write(text).close();
    return elements.slice(1);
  } catch {
    return undefined;
  }
}

/** Every span lies in its parent's and after its predecessor's, whatever the text. */
function assertSound(tree: XmlTree) {
  const inOrder = (offsets: number[]) => offsets.every((offset, index) => offset >= (offsets[index - 1] ?? 0));
  for (let element = 0; element < tree.elementCount; element++) {
    const offsets = [tree.start[element]];
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      offsets.push(tree.attributeStart[attribute], tree.valueStart[attribute], tree.valueEnd[attribute]);
      assert.equal(tree.ownerOf(attribute), element);
      assert.equal(tree.attributeAt(element, tree.valueEnd[attribute] - 1), attribute);
    }
    offsets.push(tree.startTagEnd[element]);
    for (const child of tree.children(element)) {
      assert.equal(tree.parent[child], element);
      offsets.push(tree.start[child], tree.end[child]);
    }
    offsets.push(tree.endTagStart[element], tree.end[element], tree.text.length);
    assert.ok(inOrder(offsets), `element ${element}`);
  }
  for (const { start, end } of tree.problems) assert.ok(inOrder([start, end, tree.text.length]));
  assert.ok(tree.problems.length <= tree.conflicts.length + 1);
}

/** Holds the scanner to saxes's verdict and, for a well-formed text, to its tree. Returns the verdict. */
export function assertAgreesWithSaxes(text: string) {
  const tree = scanXml(text);
  assertSound(tree);
  const elements = Array.from({ length: tree.elementCount - 1 }, (_, index) => ({
    name: tree.name(index + 1),
    parent: tree.parent[index + 1],
    attributes: attributesOf(tree, index + 1),
    text: tree.textOf(index + 1),
  }));
  const expected = readWithSaxes(text);
  assert.equal(tree.problems.length === 0, expected !== undefined, tree.problems[0]?.message ?? 'a fault was missed');
  if (expected) assert.deepEqual(elements, expected);
  return expected !== undefined;
}
