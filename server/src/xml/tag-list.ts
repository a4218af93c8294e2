export const START_TAG = 0;
export const EMPTY_TAG = 1;
export const END_TAG = 2;
/** A start tag without its `>`: whether it has content is for the nesting to decide. */
export const UNFINISHED_TAG = 3;

const TAG_WIDTH = 5;
const ATTRIBUTE_WIDTH = 4;
const INITIAL_LENGTH = 1 << 14;
const LONGEST_KEPT = 1 << 21;

function doubled(rows: Int32Array): Int32Array {
  const larger = new Int32Array(rows.length * 2);
  larger.set(rows);
  return larger;
}

/** The tags of a text in order, before they are nested. One list serves scan after scan, so it seldom allocates. */
export class TagList {
  count = 0;
  elementCount = 0;
  attributeCount = 0;
  private tags: Int32Array = new Int32Array(INITIAL_LENGTH);
  private attributes: Int32Array = new Int32Array(INITIAL_LENGTH);

  clear(): void {
    this.count = this.elementCount = this.attributeCount = 0;
    if (this.tags.length > LONGEST_KEPT) this.tags = new Int32Array(INITIAL_LENGTH);
    if (this.attributes.length > LONGEST_KEPT) this.attributes = new Int32Array(INITIAL_LENGTH);
  }

  /** Adds a tag, which owns the attributes added since the tag before it. */
  add(kind: number, nameId: number, start: number, end: number): void {
    const row = this.count++ * TAG_WIDTH;
    if (row + TAG_WIDTH > this.tags.length) this.tags = doubled(this.tags);
    const { tags } = this;
    tags[row] = kind;
    tags[row + 1] = nameId;
    tags[row + 2] = start;
    tags[row + 3] = end;
    tags[row + 4] = this.attributeCount;
    if (kind !== END_TAG) this.elementCount++;
  }

  addAttribute(nameId: number, start: number, valueStart: number, valueEnd: number): void {
    const row = this.attributeCount++ * ATTRIBUTE_WIDTH;
    if (row + ATTRIBUTE_WIDTH > this.attributes.length) this.attributes = doubled(this.attributes);
    const { attributes } = this;
    attributes[row] = nameId;
    attributes[row + 1] = start;
    attributes[row + 2] = valueStart;
    attributes[row + 3] = valueEnd;
  }

  kind(tag: number): number {
    return this.tags[tag * TAG_WIDTH];
  }

  nameId(tag: number): number {
    return this.tags[tag * TAG_WIDTH + 1];
  }

  start(tag: number): number {
    return this.tags[tag * TAG_WIDTH + 2];
  }

  end(tag: number): number {
    return this.tags[tag * TAG_WIDTH + 3];
  }

  /** The index after the tag's last attribute. */
  attributesEnd(tag: number): number {
    return this.tags[tag * TAG_WIDTH + 4];
  }

  copyAttributes(nameId: Int32Array, start: Int32Array, valueStart: Int32Array, valueEnd: Int32Array): void {
    const { attributes, attributeCount } = this;
    for (let attribute = 0, row = 0; attribute < attributeCount; attribute++, row += ATTRIBUTE_WIDTH) {
      nameId[attribute] = attributes[row];
      start[attribute] = attributes[row + 1];
      valueStart[attribute] = attributes[row + 2];
      valueEnd[attribute] = attributes[row + 3];
    }
  }
}
