import { declaresXml11, illegalCharacter, strayCdataEnd, withOrdinaryLineEnds } from './characters.js';
import { blankOut, findConflicts, spansOutside } from './conflicts.js';
import { NO_ENTITIES } from './decode.js';
import { NarrowText } from './narrow-text.js';
import { NestingRepair, type OtherTags } from './nesting-repair.js';
import { DEFAULT_NODES, NodeBudget, TooManyNodes } from './node-budget.js';
import { type OtherMarkup, plainDeclarationEnd } from './other-markup.js';
import { earliest, limitExceeded, malformed, shown } from './problems.js';
import { ReferenceCheck } from './entity-check.js';
import { saxesProblem } from './saxes-verdict.js';
import { skipSpace, skipSpaceBack } from '../base/search.js';
import { TagList } from './tag-list.js';
import { TagReader } from './tag-reader.js';
import { TreeBuilder } from './tree-builder.js';
import { ROOT, XmlTree, type MergeConflict, type TreeParts, type XmlColumns, type XmlProblem } from './xml-tree.js';

export interface XmlLimits {
  readonly depth: number;
  readonly entityCharacters: number;
  readonly nodes?: number;
}

interface Scan extends TreeParts {
  readonly problem: XmlProblem | undefined;
}

export const DEFAULT_XML_LIMITS: Required<XmlLimits> = {
  depth: 100_000,
  entityCharacters: 10_000_000,
  nodes: DEFAULT_NODES,
};
/** The whole text, and each side. */
const SCANS_OF_CONFLICT = 3;
const tags = new TagList();

/** Reads any text into a tree: the right one if the text is well-formed, else the likeliest. Never throws. */
export function scanXml(given: string | NarrowText, limits: XmlLimits = DEFAULT_XML_LIMITS): XmlTree {
  try {
    return scanWithinLimits(NarrowText.of(given), limits);
  } catch (error) {
    if (!(error instanceof TooManyNodes)) throw error;
    const nothing = NarrowText.of('');
    return new XmlTree(nothing, scan(nothing, DEFAULT_XML_LIMITS), [limitExceeded(0, 0, error.message)], []);
  }
}

/** Like `scanXml`, but throws `TooManyNodes` where that gives the tree of an empty text. */
export function scanWithinLimits(narrowed: NarrowText, limits: XmlLimits): XmlTree {
  new NodeBudget(limits.nodes).foresee(narrowed);
  const whole = scan(narrowed, limits);
  if (!whole.problem) return new XmlTree(narrowed, whole, [], []);
  // Markers that leave the text well-formed stand in a comment or CDATA, where they do no harm.
  const text = narrowed.toString();
  const { conflicts, leftovers } = findConflicts(text);
  if (conflicts.length + leftovers.length === 0) return new XmlTree(narrowed, whole, [whole.problem], []);
  new NodeBudget(limits.nodes).foresee(narrowed, SCANS_OF_CONFLICT);
  const scanSide = (side: 'ours' | 'theirs'): Scan =>
    scan(NarrowText.of(blankOut(text, [...spansOutside(conflicts, side), ...leftovers])), limits);
  const ours = scanSide('ours');
  const problems = conflicts.map((conflict) => conflictProblem(text, conflict));
  const { problem } = ours;
  if (leftovers.length > 0) {
    const { start, end } = leftovers[0];
    problems.push(malformed(start, end, 'This marker is left over from a Git merge conflict. Remove its line.'));
  } else if (problem && !conflicts.some(({ start, end }) => problem.start < end && start < problem.end)) {
    // A problem that only one side has is part of the conflict.
    if (problem.code === 'limit-exceeded' || scanSide('theirs').problem?.start === problem.start)
      problems.push(problem);
  }
  problems.sort((a, b) => a.start - b.start);
  return new XmlTree(narrowed, ours, problems, conflicts);
}

/** For a part of a text, which has no conflict. Throws `TooManyNodes`. */
export function scanAmid(part: NarrowText, limits: XmlLimits, others: OtherTags): XmlTree {
  const scanned = scan(part, limits, others);
  return new XmlTree(part, scanned, scanned.problem ? [scanned.problem] : [], []);
}

function conflictProblem(text: string, { start, ours }: MergeConflict): XmlProblem {
  const message = 'Git left a merge conflict here. Keep our side, their side or both, and remove the markers.';
  return { code: 'merge-conflict', message, start, end: skipSpaceBack(text, ours.start) };
}

/**
 * Each problem found here is certain. What is not checked in full here (a DOCTYPE, an unusual declaration, instruction
 * or name) is left for saxes to judge, so ordinary files never pay for a second parser.
 */
function scan(text: NarrowText, limits: XmlLimits, others?: OtherTags): Scan {
  const isXml11 = plainDeclarationEnd(text) < 0 && text.slice(0, 6).includes('<?xml') && declaresXml11(text.toString());
  const source = isXml11 ? NarrowText.of(withOrdinaryLineEnds(text.toString())) : text;
  const reader = new TagReader(source, tags, new NodeBudget(limits.nodes));
  try {
    reader.read(limits.depth);
    const builder = new TreeBuilder(tags, reader.names.names, source.length);
    const nestingProblem = builder.nestBalancedTags()
      ? undefined
      : new NestingRepair(source.toString(), tags, builder, others).run();
    const { columns } = builder;
    const unchecked = reader.isPlain ? '' : source.toString();
    const references = unchecked ? new ReferenceCheck(unchecked, reader, isXml11, limits.entityCharacters) : undefined;
    // A problem within markup upsets the nesting too, so it is the likelier cause wherever it stands.
    let problem =
      reader.tooDeep ??
      (references?.problem?.code === 'limit-exceeded' ? references.problem : undefined) ??
      earliest(illegalCharacter(unchecked, isXml11), references?.problem, reader.problem) ??
      nestingProblem ??
      rootProblem(source, columns, reader.other) ??
      strayCdataEnd(unchecked, tags, reader.other);
    if (!problem && (reader.other.isDoubtful || reader.names.hasUnusualName)) problem = saxesProblem(source.toString());
    return { source, columns, entities: references?.entities ?? NO_ENTITIES, problem };
  } finally {
    tags.clear();
  }
}

/** A document is one element, with nothing but comments and the like around it. */
function rootProblem(source: NarrowText, columns: XmlColumns, other: OtherMarkup): XmlProblem | undefined {
  const { start, end, subtreeEnd, names, nameId } = columns;
  if (start.length === ROOT) {
    const text = source.toString();
    const first = skipSpace(text, 0);
    const cause = first === text.length ? 'The file is empty' : 'The file holds no XML element';
    const message = `${cause}, and a model needs a root element. Restore its content, or delete the file.`;
    return malformed(0, Math.min(text.search(/[\r\n]|$/), text.length), message);
  }
  const second = subtreeEnd[ROOT];
  if (second === start.length) {
    return other.textOutsideRoot(0, start[ROOT]) ?? other.textOutsideRoot(end[ROOT], source.length);
  }
  const name = names[nameId[second]];
  const message = `<${shown(name)}> is a second root element. Move it into the first, or wrap both in <xmi:XMI>.`;
  return malformed(start[second], start[second] + 1 + name.length, message);
}
