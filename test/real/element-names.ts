// Gives each element of a workspace a name that it keeps, by what a refactoring ought to do and not by what it did.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../server/src/io/encodings/text-codec.js';
import { scanXml } from '../../server/src/xml/scanner.js';

/** The elements that stay: neither proxies nor plain values, which come and go with references. */
function lasting(tree) {
  const elements = [];
  for (let element = 1; element < tree.elementCount;) {
    const isValue =
      tree.firstAttribute[element] === tree.firstAttribute[element + 1] && tree.textOf(element).trim() !== '';
    if (isValue || tree.attributeValue(element, 'href')?.includes('#')) element = tree.subtreeEnd[element];
    else elements.push(element++);
  }
  return elements;
}

export class ElementNames {
  /** By file, in the order of the text. */
  #names = new Map<string, string[]>();
  /** The pairs of container and child that have been in separate files at some time. */
  #split = new Set<string>();

  constructor(
    readonly root: string,
    files: string[],
  ) {
    for (const file of files) {
      const tree = this.#tree(file);
      this.#names.set(
        file,
        lasting(tree).map((element) => `${file}:${tree.lines.positionAt(tree.start[element]).line + 1}/${element}`),
      );
    }
  }

  get files() {
    return [...this.#names.keys()];
  }

  /** The file that held the root element of this one at first. */
  originOf(file: string) {
    return this.#names.get(file)?.[0]?.replace(/:[^:]*$/, '') ?? file;
  }

  /** Call these before the change is made. */
  move(from: string, to: string) {
    const moved = (file) => (`${file}/`.startsWith(`${from}/`) ? to + file.slice(from.length) : file);
    this.#names = new Map([...this.#names].map(([file, names]) => [moved(file), names]));
  }

  /** Takes out the names of an element's subtree. Do later elements first. */
  remove(file: string, element: number) {
    const tree = this.#tree(file);
    return this.#names
      .get(file)
      .splice(this.#rank(file, element), this.#rank(file, tree.subtreeEnd[element]) - this.#rank(file, element));
  }

  swap(file: string, first: number, second: number) {
    const names = this.remove(file, second);
    this.#insert(file, first, names);
  }

  extract(file: string, element: number, to: string) {
    this.#names.set(to, this.remove(file, element));
    this.#noteSplit(file, element, this.#names.get(to)[0]);
  }

  inline(file: string, proxy: number, from: string) {
    this.#noteSplit(file, proxy, this.#names.get(from)[0]);
    this.#insert(file, proxy, this.#names.get(from));
    this.#names.delete(from);
  }

  /** The oracle's references as `owner > target`. */
  edgesIn(rows: string[][]) {
    const finders = new Map(this.files.map((file) => [file, this.#finder(file)]));
    return rows
      .filter(([kind]) => kind === 'reference')
      .map(([, file, line, character, text, target, targetLine]) => {
        const owner = finders.get(file).around({ line: +line, character: +character });
        return `${owner} > ${target === 'builtin' ? text.replace(/.*#/, '#') : finders.get(target).onLine(+targetLine)}`;
      });
  }

  /** Without the edges of deleted elements, and those that stand for containment. */
  comparable(edges: string[]) {
    const alive = new Set([...this.#names.values()].flat());
    const counts = (name) => alive.has(name) || name.startsWith('#');
    return edges.filter((edge) => !this.#split.has(edge) && edge.split(' > ').every(counts));
  }

  #finder(file: string) {
    const tree = this.#tree(file);
    const [elements, names] = [lasting(tree), this.#names.get(file)];
    assert.equal(elements.length, names.length, `${file} has gained or lost elements`);
    const byElement = new Map(elements.map((element, rank) => [element, names[rank]]));
    const byLine = new Map(
      elements
        .map((element, rank) => [tree.lines.positionAt(tree.start[element]).line, names[rank]] as const)
        .reverse(),
    );
    return {
      onLine: (line) => byLine.get(line),
      around(position) {
        let element = tree.elementAt(tree.lines.offsetAt(position));
        while (element > 0 && !byElement.has(element)) element = tree.parent[element];
        return byElement.get(element);
      },
    };
  }

  #noteSplit(file: string, element: number, child: string) {
    this.#split.add(`${this.#names.get(file)[this.#rank(file, this.#tree(file).parent[element])]} > ${child}`);
  }

  #insert(file: string, before: number, names: string[]) {
    const [old, rank] = [this.#names.get(file), this.#rank(file, before)];
    this.#names.set(file, [...old.slice(0, rank), ...names, ...old.slice(rank)]);
  }

  #rank(file: string, element: number) {
    return lasting(this.#tree(file)).filter((other) => other < element).length;
  }

  #tree(file: string) {
    return scanXml(decodeText(readFileSync(join(this.root, file))).text);
  }
}
