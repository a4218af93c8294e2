// A scanned text on its way to another thread. Its memory moves there; nothing large is copied.
import type { Entities } from './decode.js';
import { NarrowText, type NarrowParts } from './narrow-text.js';
import { columnsIn } from './tree-builder.js';
import { XmlTree } from './xml-tree.js';

export interface PackedTree {
  readonly text: NarrowParts;
  readonly names: readonly string[];
  readonly cells: ArrayBuffer;
  readonly elementCount: number;
  readonly attributeCount: number;
  readonly entities: Entities;
}

/** Undefined for a text that is damaged, or was not read as it stands. */
export function packTree(tree: XmlTree): { packed: PackedTree; transfer: ArrayBuffer[] } | undefined {
  const { narrowText, names, elementCount, attributeCount, entities } = tree;
  if (tree.problems.length > 0 || tree.narrowSource !== narrowText) return undefined;
  const text = narrowText.parts;
  const cells = tree.nameId.buffer as ArrayBuffer;
  return { packed: { text, names, cells, elementCount, attributeCount, entities }, transfer: [text.memory, cells] };
}

export function unpackTree({ text, names, cells, elementCount, attributeCount, entities }: PackedTree): XmlTree {
  const source = NarrowText.fromParts(text);
  const columns = columnsIn(cells, names, elementCount, attributeCount);
  return new XmlTree(source, { source, columns, entities }, [], []);
}
