// Patterns come from the workspace, and RegExp can take exponential time on them. So they run on an automaton that
// never backtracks, with bounds on its size and on its work.
import { unlessThrown } from '../../base/errors.js';
import { parsePattern, type CharacterTest, type Expression } from './pattern-parser.js';

const MAX_PATTERN_LENGTH = 2_000;
const MAX_EXPANDED_SIZE = 10_000;
const MAX_STEPS = 200_000;
const MAX_CACHED = 100;

/** With a test it consumes one character; without, it only branches. */
interface State {
  readonly test?: CharacterTest;
  readonly next: State[];
}

interface Automaton {
  readonly start: State;
  readonly end: State;
}

const cache = new Map<string, Automaton | undefined>();

/** Whether the whole text matches. Also true if we cannot read the pattern, or if deciding would take too long. */
export function matchesPattern(pattern: string, text: string): boolean {
  if (!cache.has(pattern)) {
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(pattern, compile(pattern));
  }
  const automaton = cache.get(pattern);
  return !automaton || accepts(automaton, text);
}

function compile(pattern: string): Automaton | undefined {
  const expression =
    pattern.length <= MAX_PATTERN_LENGTH ? unlessThrown(() => parsePattern(pattern), SyntaxError) : undefined;
  if (!expression || !(expandedSize(expression) <= MAX_EXPANDED_SIZE)) return undefined;
  const end: State = { next: [] };
  return { start: link(expression, end), end };
}

function expandedSize(expression: Expression): number {
  if (expression.kind === 'character') return 1;
  if (expression.kind !== 'repeat') return expression.parts.reduce((sum, part) => sum + expandedSize(part), 1);
  const { body, min, max } = expression;
  return 1 + expandedSize(body) * (max === Infinity ? min + 1 : max);
}

/** The state from which `expression` leads to `after`. */
function link(expression: Expression, after: State): State {
  switch (expression.kind) {
    case 'character':
      return { test: expression.test, next: [after] };
    case 'sequence':
      return expression.parts.reduceRight((next, part) => link(part, next), after);
    case 'choice':
      return { next: expression.parts.map((part) => link(part, after)) };
    case 'repeat': {
      const { body, min, max } = expression;
      let state: State = { next: [after] };
      if (max === Infinity) state.next.push(link(body, state));
      else for (let count = min; count < max; count++) state = { next: [after, link(body, state)] };
      for (let count = 0; count < min; count++) state = link(body, state);
      return state;
    }
  }
}

/** Adds the states that are reached without consuming a character. */
function withBranches(states: Set<State>): Set<State> {
  for (const state of states) if (!state.test) for (const next of state.next) states.add(next);
  return states;
}

function accepts({ start, end }: Automaton, text: string): boolean {
  let states = withBranches(new Set([start]));
  let steps = 0;
  for (const character of text) {
    steps += states.size;
    if (steps > MAX_STEPS) return true;
    const advanced = new Set<State>();
    for (const state of states) if (state.test?.(character)) advanced.add(state.next[0]);
    if (advanced.size === 0) return false;
    states = withBranches(advanced);
  }
  return states.has(end);
}
