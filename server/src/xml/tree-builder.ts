import { END_TAG, START_TAG, type TagList } from './tag-list.js';
import { DOCUMENT, NONE, XmlColumns } from './xml-tree.js';

/** Fills the columns of a tree as its caller opens and closes elements. */
export class TreeBuilder {
  readonly columns: XmlColumns;
  /** The innermost open element. */
  private current = DOCUMENT;
  private count = 1;

  constructor(
    private readonly tags: TagList,
    names: readonly string[],
    textLength: number,
  ) {
    const columns = (this.columns = new XmlColumns(names, tags.elementCount + 1, tags.attributeCount));
    tags.copyAttributes(columns.attributeNameId, columns.attributeStart, columns.valueStart, columns.valueEnd);
    columns.parent[DOCUMENT] = NONE;
    columns.endTagStart[DOCUMENT] = columns.end[DOCUMENT] = textLength;
    columns.subtreeEnd[DOCUMENT] = tags.elementCount + 1;
  }

  open(tag: number): void {
    const { columns, tags } = this;
    const element = this.count++;
    columns.nameId[element] = tags.nameId(tag);
    columns.start[element] = tags.start(tag);
    columns.startTagEnd[element] = tags.end(tag);
    columns.firstAttribute[element + 1] = tags.attributesEnd(tag);
    columns.parent[element] = this.current;
    this.current = element;
  }

  close(endTagStart: number, end: number): void {
    const { columns, current } = this;
    columns.endTagStart[current] = endTagStart;
    columns.end[current] = end;
    columns.subtreeEnd[current] = this.count;
    this.current = columns.parent[current];
  }

  /** Builds the tree if every start tag has its end tag. If not, leaves the builder ready to start again. */
  nestBalancedTags(): boolean {
    const { tags } = this;
    let tag = 0;
    for (; tag < tags.count; tag++) {
      const kind = tags.kind(tag);
      if (kind !== END_TAG) {
        this.open(tag);
        if (kind !== START_TAG) this.close(tags.end(tag), tags.end(tag));
      } else if (this.current !== DOCUMENT && this.columns.nameId[this.current] === tags.nameId(tag)) {
        this.close(tags.start(tag), tags.end(tag));
      } else {
        break;
      }
    }
    const isBalanced = tag === tags.count && this.current === DOCUMENT;
    this.current = DOCUMENT;
    this.count = 1;
    return isBalanced;
  }
}
