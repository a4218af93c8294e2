/** One entry of a diff, as the JSON format has it. */
export interface Change {
  /** From the root, with `/`. */
  readonly file: string;
  readonly kind: 'added' | 'removed' | 'changed' | 'moved';
  /** The whole entry in words. */
  readonly message: string;
  /** The class and label of the object. Absent if the entry is about the whole file. */
  readonly object?: string;
  /** From 1. For what was removed it is a line of the earlier version, like `fragment`. */
  readonly line?: number;
  readonly fragment?: string;
  readonly feature?: string;
  /** The feature's values, with a label for each reference; or the places of what was moved. */
  readonly before?: readonly string[];
  readonly after?: readonly string[];
  /** The changed lines of a long text, each after `-` or `+`. */
  readonly lines?: readonly string[];
}
