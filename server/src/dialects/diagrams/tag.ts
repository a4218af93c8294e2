// Diagrams are read from the XML as it is written, so that they look the same with and without a metamodel.
import { memoize } from '../../base/groups.js';
import { localPart } from '../markup.js';
import { DOCUMENT, NONE, type XmlTree } from '../../xml/xml-tree.js';

/** Why a reference leads nowhere. Only `lost` is proven: `unseen` may be a part of the tool's installation. */
export type Absence = 'lost' | 'unseen';

/** What a file needs of the workspace. */
export interface FileLinks {
  open(documentPart: string): DiagramFile | Absence;
  /** The element that a fragment names, or NONE. */
  elementOf(fragment: string): number;
}

const ID_ATTRIBUTES = ['xmi:id', 'uid', 'id'];
/** No screen shows more, and sums of such numbers stay exact. */
const LARGEST_NUMBER = 1e7;

/** The number that a text spells, if a diagram can use it. */
export function numberIn(text: string | undefined): number | undefined {
  const number = parseFloat(text ?? '');
  return Math.abs(number) <= LARGEST_NUMBER ? number : undefined;
}

/** A document that holds diagrams, or what they show. */
export class DiagramFile {
  readonly tag = memoize((element: number): Tag => new Tag(this, element));
  #elementsById: Map<string, number> | undefined;

  constructor(
    readonly uri: string,
    readonly tree: XmlTree,
    private readonly links: FileLinks,
  ) {}

  get root(): Tag | undefined {
    return this.tree.elementCount > 1 ? this.tag(DOCUMENT + 1) : undefined;
  }

  /** The root, or the children of an `xmi:XMI`. */
  get roots(): Tag[] {
    const { root } = this;
    return root?.name === 'XMI' ? root.children() : root ? [root] : [];
  }

  /** Every element with one of these local names. */
  tagsNamed(...names: string[]): Tag[] {
    const { tree } = this;
    const isWanted = tree.names.map((name) => names.includes(localPart(name)));
    const tags: Tag[] = [];
    tree.nameId.forEach((nameId, element) => isWanted[nameId] && tags.push(this.tag(element)));
    return tags;
  }

  /** What an href or a bare ID leads to. */
  follow(href: string): Tag | Absence {
    const hash = href.indexOf('#');
    const home = hash > 0 ? this.links.open(href.slice(0, hash)) : this;
    if (typeof home === 'string') return home;
    const fragment = href.slice(hash + 1);
    const element = home.#ids.get(fragment) ?? home.links.elementOf(fragment);
    return element === NONE ? 'lost' : home.tag(element);
  }

  get #ids(): Map<string, number> {
    if (this.#elementsById) return this.#elementsById;
    const { tree } = this;
    const isId = tree.names.map((name) => ID_ATTRIBUTES.includes(name));
    const ids = new Map<string, number>();
    // Backwards, so that the first of two equal IDs wins.
    for (let attribute = tree.attributeCount - 1; attribute >= 0; attribute--) {
      if (isId[tree.attributeNameId[attribute]]) ids.set(tree.value(attribute), tree.ownerOf(attribute));
    }
    return (this.#elementsById = ids);
  }
}

/** An XML element. There is one `Tag` for each, so they compare by identity. */
export class Tag {
  constructor(
    readonly file: DiagramFile,
    readonly element: number,
  ) {}

  /** Without its prefix. */
  get name(): string {
    return this.file.tree.localName(this.element);
  }

  /** The class that it declares, else its name. Neither has a prefix. */
  get type(): string {
    return localPart(this.#qualifiedType);
  }

  /** The namespace of `type`, or the empty string. */
  get namespace(): string {
    const type = this.#qualifiedType;
    return this.file.tree.namespaceOf(this.element, type.slice(0, Math.max(0, type.indexOf(':')))) ?? '';
  }

  get id(): string | undefined {
    return ID_ATTRIBUTES.map((name) => this.attribute(name)).find(Boolean);
  }

  /** Its ID, else how far it is from its parent's. So it is unique in its file, and outlasts most edits. */
  get key(): string {
    const { id, parent, element } = this;
    return id ?? (parent?.id === undefined ? `/${element}` : `${parent.id}/${element - parent.element}`);
  }

  get parent(): Tag | undefined {
    const parent = this.file.tree.parent[this.element];
    return parent === DOCUMENT ? undefined : this.file.tag(parent);
  }

  /** Its own character data. */
  get content(): string {
    return this.file.tree.textOf(this.element);
  }

  /** Those with one of the local names, or all if none is given. */
  children(...names: string[]): Tag[] {
    const { tree } = this.file;
    return tree
      .children(this.element)
      .filter((child) => names.length === 0 || names.includes(tree.localName(child)))
      .map((child) => this.file.tag(child));
  }

  child(name: string): Tag | undefined {
    return this.children(name).at(0);
  }

  attribute(name: string): string | undefined {
    return this.file.tree.attributeValue(this.element, name);
  }

  /** A value that may be written as an attribute or as an element. */
  text(name: string): string | undefined {
    return this.attribute(name) ?? this.child(name)?.content;
  }

  number(name: string): number | undefined {
    return numberIn(this.attribute(name));
  }

  /** The references of a feature, written as a list in an attribute or as elements. */
  hrefs(name: string): string[] {
    const words = this.attribute(name)?.split(/\s+/).filter(Boolean) ?? [];
    const isTypeName = (word: string, at: number): boolean => !word.includes('#') && !!words[at + 1]?.includes('#');
    return [
      ...words.filter((word, at) => !(word.includes(':') && isTypeName(word, at))),
      ...this.children(name).flatMap((child) => child.attribute('href') ?? child.attribute('xmi:idref') ?? []),
    ];
  }

  /** What a feature's first reference leads to. Undefined if it has none. */
  follow(name: string): Tag | Absence | undefined {
    const [href] = this.hrefs(name);
    return href === undefined ? undefined : this.file.follow(href);
  }

  target(name: string): Tag | undefined {
    return found(this.follow(name));
  }

  targets(name: string): Tag[] {
    return this.hrefs(name).flatMap((href) => found(this.file.follow(href)) ?? []);
  }

  get #qualifiedType(): string {
    return this.attribute('xsi:type') ?? this.attribute('xmi:type') ?? this.file.tree.name(this.element);
  }
}

export function found(target: Tag | Absence | undefined): Tag | undefined {
  return target instanceof Tag ? target : undefined;
}
