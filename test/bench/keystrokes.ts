// What a user types into a large model. Each action leaves the text as it found it.
import { typed, type Change } from '../support/typing.js';

const removed = (start: number, length: number): Change => ({ start, end: start + length, text: '' });
const inserted = (start: number, text: string): Change => ({ start, end: start, text });
const typedAndRemoved = (at: number, text: string): Change[] => [...typed(at, text), removed(at, text.length)];
const removedAndRestored = (at: number, text: string): Change[] => [removed(at, text.length), inserted(at, text)];

/** By what they do, the keystrokes of actions near an offset. */
function actionsNear(text: string, offset: number): Record<string, Change[]> {
  const find = (pattern: RegExp) => {
    const search = new RegExp(pattern, 'g');
    search.lastIndex = offset;
    const match = search.exec(text) ?? search.exec(text);
    return match && { start: match.index, end: search.lastIndex, text: match[0], name: match[2] };
  };
  const name = find(/ name="[^"]*"/);
  const id = find(/ xmi:id="[^"]*"/);
  const reference = find(/ (?:(?:href|related|element)="|\w+="#)[^"]*"/);
  const leaf = find(/(?<=\n)( +)<([\w:]+) [^<>]*\/>\r?\n/);
  const line = find(/(?<=\n) +<.*\r?\n/);
  const indent = /^ */.exec(leaf.text)[0];
  const onNewLine = (tags: string): Change[] => [
    inserted(leaf.start, `${indent}\n`),
    ...typed(leaf.start + indent.length, tags),
    removed(leaf.start, indent.length + tags.length + 1),
  ];
  return {
    'a name': typedAndRemoved(name.end - 1, ' two'),
    ...(id && { 'an ID': typedAndRemoved(id.end - 1, 'x') }),
    'a reference': typedAndRemoved(reference.end - 1, 'x'),
    'white space': [...typedAndRemoved(name.start, '\n '), ...typedAndRemoved(leaf.start, '\n')],
    'an attribute': [
      removed(name.start, name.text.length),
      ...typed(name.start, ' name="a"'),
      removed(name.start, 9),
      inserted(name.start, name.text),
    ],
    'an empty element': onNewLine(`<${leaf.name.slice(0, 12)}/>`),
    'an element with text': onNewLine('<a>b</a>'),
    'a whole element': [
      ...removedAndRestored(leaf.start, leaf.text),
      inserted(leaf.start, leaf.text),
      removed(leaf.start, leaf.text.length),
    ],
    'a line': removedAndRestored(line.start, line.text),
  };
}

/** At the start, in the middle and at the end of the text. */
export function mixedKeystrokes(text: string): (Change & { action: string })[] {
  return [2000, text.length >> 1, text.length - 20_000].flatMap((offset) =>
    Object.entries(actionsNear(text, offset)).flatMap(([action, changes]) =>
      changes.map((change) => ({ ...change, action })),
    ),
  );
}
