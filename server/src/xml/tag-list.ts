export const START_TAG = 0;
export const EMPTY_TAG = 1;
export const END_TAG = 2;
/** A start tag without its `>`: whether it has content is for the nesting to decide. */
export const UNFINISHED_TAG = 3;

const TAG_WIDTH = 5;
const ATTRIBUTE_COLUMNS = 4;
/** Pages cost nothing until a text is long enough to touch them. */
const INITIAL_LENGTH = 1 << 20;

export function doubled(rows: Int32Array): Int32Array {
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
  /** Four columns, each of `attributeRoom` cells. */
  private attributes: Int32Array = new Int32Array(INITIAL_LENGTH);
  private attributeRoom = INITIAL_LENGTH / ATTRIBUTE_COLUMNS;

  clear(): void {
    this.count = this.elementCount = this.attributeCount = 0;
    if (this.tags.length > INITIAL_LENGTH) this.tags = new Int32Array(INITIAL_LENGTH);
    if (this.attributes.length > INITIAL_LENGTH) this.resizeAttributes(INITIAL_LENGTH / ATTRIBUTE_COLUMNS);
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
    if (this.attributeCount === this.attributeRoom) this.resizeAttributes(this.attributeRoom * 2);
    const { attributes, attributeRoom } = this;
    const row = this.attributeCount++;
    attributes[row] = nameId;
    attributes[row + attributeRoom] = start;
    attributes[row + 2 * attributeRoom] = valueStart;
    attributes[row + 3 * attributeRoom] = valueEnd;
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

  copyAttributes(
    ...columns: [nameId: Int32Array, start: Int32Array, valueStart: Int32Array, valueEnd: Int32Array]
  ): void {
    columns.forEach((column, index) => column.set(this.attributeColumn(index)));
  }

  private attributeColumn(index: number): Int32Array {
    const start = index * this.attributeRoom;
    return this.attributes.subarray(start, start + this.attributeCount);
  }

  private resizeAttributes(room: number): void {
    const attributes = new Int32Array(room * ATTRIBUTE_COLUMNS);
    for (let index = 0; index < ATTRIBUTE_COLUMNS; index++) attributes.set(this.attributeColumn(index), index * room);
    this.attributes = attributes;
    this.attributeRoom = room;
  }
}
