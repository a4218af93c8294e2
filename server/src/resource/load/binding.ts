import type { Dialect } from '../../dialects/dialect.js';
import type { LocatedProblem } from '../diagnostic.js';
import type { AttributeTally } from './attribute-tally.js';
import type { GuessMemory } from './guess-memory.js';
import type { IdTable } from './id-table.js';
import type { InferredMetamodel } from './inferred-metamodel.js';
import type { ReferenceList } from './reference-list.js';
import type { Shape } from './shape.js';
import type { FoundPackage, TypeFinder } from './type-finder.js';

/** The first shape, so that elements which are never visited have it. */
export const IGNORED = 0;

/** What the loader needs from the documents around. */
export interface Surroundings {
  readonly dialect: Dialect | undefined;
  /** For a document in an editor, which will be bound again. */
  readonly remembersGuesses?: boolean;
  readonly mostNodes: number | undefined;
  findPackage(namespace: string, schemaLocation: string | undefined): FoundPackage | undefined;
  isModelDocument(documentPart: string): boolean;
  /** Whether the workspace's documents have answered a tally's question with yes. */
  isProven(question: string): boolean;
}

/** What a text's elements mean. */
export interface Binding {
  readonly dialect: Dialect | undefined;
  readonly shapes: readonly Shape[];
  /** For each element, its index in `shapes`. */
  readonly shapeIndex: Int32Array;
  readonly references: ReferenceList;
  readonly xmiIds: IdTable;
  /** The values of attributes with `iD="true"`. */
  readonly attributeIds: IdTable;
  readonly types: TypeFinder;
  readonly inferred: InferredMetamodel;
  readonly problems: readonly LocatedProblem[];
  readonly tallies: readonly AttributeTally[];
  readonly guesses: GuessMemory | undefined;
  readonly isLegacy: boolean;
  /** Whether an `xmi:Extension` holds an `xmi:id`. */
  readonly hasExtensionIds: boolean;
  /** Whether its metamodels were left unused, because the format has a reader of its own. */
  readonly hasOwnReader?: boolean;
}
