// The names and IDs of a document's objects.
import { GENERATED_ID, LABEL_ATTRIBUTES } from '../../model/identifiers.js';
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { Range } from '../../xml/line-index.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { HashedSet, hashOf, StringNumbers, type StringList } from './compact.js';

/** A `key` or `source` labels a map's entry or an annotation, which nobody looks for by name. */
const NAME_FEATURES = LABEL_ATTRIBUTES.filter((name) => name !== 'key' && name !== 'source');
const LONGEST_NAME = 200;
/** The name's number, the container's, the class's, and the line, character and length of the tag's start. */
const ROW_LENGTH = 6;

/** A generated ID is indexed by this many of its first characters, so that they are enough to find it. */
export const ID_PREFIX_LENGTH = 8;

export interface IndexedSymbol {
  readonly name: string;
  readonly className: string;
  /** The name of the nearest object around it that has one. */
  readonly containerName: string | undefined;
  readonly range: Range;
}

/** Reads the name of an object's element without making the object, and gives undefined for other elements. */
export function nameReader(document: LoadedDocument): (element: number) => string | undefined {
  const { tree } = document;
  const nameIds = NAME_FEATURES.map((name) => tree.idOfName(name)).filter((id) => id !== NONE);
  const hasNameElements = document.binding.shapes.some(
    ({ role, feature }) => role === Role.Value && feature?.name === 'name',
  );
  const isNameElement = (child: number): boolean =>
    document.shapeOf(child).role === Role.Value && tree.localName(child) === 'name';
  return (element) => {
    if (element === DOCUMENT || document.shapeOf(element).role !== Role.Object) return undefined;
    for (const nameId of nameIds) {
      for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
        const name = tree.attributeNameId[attribute] === nameId && tree.value(attribute);
        if (name && !document.featureOfAttribute(element, attribute)?.isReference) return name;
      }
    }
    const child = hasNameElements ? tree.children(element).find(isNameElement) : undefined;
    return (child !== undefined && tree.textOf(child)) || undefined;
  };
}

function asLine(name: string): string {
  return name
    .slice(0, LONGEST_NAME)
    .replace(/[\r\n]+/g, ' ')
    .trim();
}

export class SymbolTable {
  constructor(
    /** Distinct. IDs that people chose count as names; generated ones would take more room than all the rest. */
    readonly names: StringList,
    private readonly classNames: StringList,
    private readonly rows: Int32Array,
    private readonly ids: HashedSet,
  ) {}

  /** Whether the document may hold this ID, or a generated one that starts like it. */
  mayHoldId(id: string): boolean {
    return this.ids.mayHave(hashOf(id)) || this.ids.mayHave(hashOf(id.slice(0, ID_PREFIX_LENGTH)));
  }

  /** The symbols whose name is among the given numbers in `names`. */
  *named(numbers: { has(name: number): boolean }): Generator<IndexedSymbol> {
    const rows = this.rows;
    for (let row = 0; row < rows.length; row += ROW_LENGTH) {
      if (!numbers.has(rows[row])) continue;
      const [name, container, className, line, character, length] = rows.subarray(row, row + ROW_LENGTH);
      yield {
        name: this.names.at(name),
        className: this.classNames.at(className),
        containerName: container === NONE ? undefined : this.names.at(container),
        range: { start: { line, character }, end: { line, character: character + length } },
      };
    }
  }
}

export function collectSymbols(document: LoadedDocument): SymbolTable {
  const { tree, binding } = document;
  const names = new StringNumbers();
  const classNames = new StringNumbers();
  const rows: number[] = [];
  /** For each element, the number of its name, else of the nearest name around it. */
  const nearestName = new Int32Array(tree.elementCount).fill(NONE);
  const add = (element: number, name: number): void => {
    const { line, character } = tree.lines.positionAt(tree.start[element]);
    const className = classNames.numberOf(document.shapeOf(element).eClass?.name ?? '');
    rows.push(name, nearestName[tree.parent[element]], className, line, character, tree.name(element).length + 1);
  };

  const nameOf = nameReader(document);
  for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
    const written = nameOf(element);
    const name = written && asLine(written);
    nearestName[element] = name ? names.numberOf(name) : nearestName[tree.parent[element]];
    if (name) add(element, nearestName[element]);
  }

  const hashes: number[] = [];
  for (const table of [binding.xmiIds, binding.attributeIds]) {
    for (const id of table.ids()) {
      const isGenerated = GENERATED_ID.test(id);
      hashes.push(hashOf(isGenerated ? id.slice(0, ID_PREFIX_LENGTH) : id));
      if (isGenerated || asLine(id) === '') continue;
      const element = table.find(id);
      if (element > DOCUMENT && nameOf(element) !== id) add(element, names.numberOf(asLine(id)));
    }
  }
  return new SymbolTable(names.toList(), classNames.toList(), Int32Array.from(rows), new HashedSet(hashes));
}
