import assert from 'node:assert/strict';
import { complete } from '../../../server/src/features/completion/complete.js';
import { applyChanges } from '../../../server/src/resource/write/text-change.js';
import { fixture } from '../../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../../support/models.js';

/** The completions at the fixture's cursor. `choose` gives the text afterwards, with `|` at each cursor stop. */
export function completing(source: string, extraFiles = {}) {
  const { document, offset, workspace } = fixture(source, extraFiles);
  const { text } = document.tree;
  const found = complete(document, offset);
  const items = found?.items ?? [];
  const labels = items.map(({ label }) => label);
  for (const { filterText } of items) assert.ok(filterText.startsWith(text.slice(found.span.start, offset)));
  const apply = (label, stop) => {
    const item = items.find((each) => each.label === label);
    assert.ok(item, `No '${label}' among ${labels.join(', ')}`);
    return applyChanges(text, [...item.edits, { ...found.span, text: item.parts.join(stop) }]);
  };
  return {
    ...found,
    labels,
    choose: (label) => apply(label, '|'),
    /** The codes of the document's diagnostics once the item is in. */
    problemsAfter(label) {
      workspace.setBuffer(document.uri, apply(label, ''));
      return workspace.diagnose(document.uri).map(({ code }) => code);
    },
  };
}

/** A shop with these children, before the other sections. */
export function shop(children: string, others = '') {
  return `${SHOP_ECORE}\n//- a.xmi\n<shop:Shop ${SHOP}>\n${children}\n</shop:Shop>\n${others}`;
}

export function assertHas(text: string, part: string) {
  assert.ok(text.includes(part), `Expected\n${part}\nin\n${text}`);
}
