import assert from 'node:assert/strict';
import { mergeTexts } from '../../server/src/compare/merge/merge.js';
import { givenText } from '../../server/src/resource/document-text.js';
import { loadDocument } from '../../server/src/resource/load/load-document.js';
import { Resource } from '../../server/src/resource/resource.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { findConflicts, withSides } from '../../server/src/xml/conflicts.js';
import { ECORE, parseFixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { tempFolder } from '../support/temp-folder.js';

function loaderIn(files) {
  const workspace = new Workspace(tempFolder(files));
  const resource = new Resource(workspace.uriOf('a.xmi'), workspace.resourceSet);
  return (text) => loadDocument(resource, givenText(text));
}

/** Each reads a text as `a.xmi`, with the shop's metamodel or without. */
export const known = loaderIn(parseFixture(SHOP_ECORE).files);
export const bare = loaderIn({});

export const lines = (...all) => all.flat().join('\n') + '\n';
export const shop = (...all) => lines(`<shop:Shop ${SHOP}>`, ...all, '</shop:Shop>');
export const pot = (name, rest = '') => `  <items xsi:type="shop:Pot" name="${name}"${rest && ` ${rest}`}/>`;
export const ecore = (...all) => lines(`<ecore:EPackage ${ECORE} name="p">`, ...all, '</ecore:EPackage>');
export const bpmn = (...all) =>
  lines(
    '<b:definitions xmlns:b="http://www.omg.org/spec/BPMN/20100524/MODEL" id="all">',
    '<b:process id="sale" name="Sale">',
    ...all,
    '</b:process>',
    '</b:definitions>',
  );
export const archi = (...all) =>
  lines(
    '<archimate:model xmlns:archimate="http://www.archimatetool.com/archimate"',
    '    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="model">',
    '<folder id="folder">',
    ...all,
    '</folder>',
    '</archimate:model>',
  );

export const merge = (base, ours, theirs, load = known) => mergeTexts({ base, ours, theirs }, { load });

export const keeping = (side, text) => withSides(text, findConflicts(text).conflicts, () => side);

/** Also with the sides swapped, unless the order of additions hangs on that. */
export function assertMerges({ base, ours, theirs, merged, load = known, swapped = merged }) {
  assert.deepEqual(merge(base, ours, theirs, load), { text: merged, conflicts: [] });
  assert.deepEqual(merge(base, theirs, ours, load), { text: swapped, conflicts: [] });
}

/** One conflict, and what keeping each side of the markers gives: by default that side's text. */
export function assertConflict(message, { base, ours, theirs, forUs = ours, forThem = theirs, load = known }) {
  const { text, conflicts } = merge(base, ours, theirs, load);
  assert.equal(conflicts.length, 1, conflicts.join('\n'));
  assert.match(conflicts[0], message);
  assert.deepEqual([keeping('ours', text), keeping('theirs', text)], [forUs, forThem]);
  const swapped = merge(base, theirs, ours, load).text;
  assert.deepEqual([keeping('ours', swapped), keeping('theirs', swapped)], [forThem, forUs]);
}
