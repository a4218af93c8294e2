import assert from 'node:assert/strict';
import { bpmn, parseSvg, ZOO } from '../render/support.js';
import { Editor } from '../support/editor.js';
import { tempFolder } from '../support/temp-folder.js';

describe('emf.preview', () => {
  let editor: Editor;
  const preview = (file, options = {}) =>
    editor.request('workspace/executeCommand', {
      command: 'emf.preview',
      arguments: [{ uri: editor.uri(file), ...options }],
    });

  before(async () => {
    editor = await Editor.start(tempFolder({ 'zoo.ecore': ZOO, 'day.bpmn': bpmn(), 'notes.txt': 'hello' }));
  });
  after(() => editor.stop());

  it('leads from each part of the picture to its element', async () => {
    const { svg, origins } = await preview('zoo.ecore');
    const origin = origins[/data-origin="(\d+)"(?:(?!<g).)*>Lion</.exec(svg)[1]];
    const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 13 } };
    assert.deepEqual(origin, { uri: editor.uri('zoo.ecore'), range });
  });

  it('draws the picture that is asked for, else the one at the cursor, else the first', async () => {
    const { pictures, shown } = await preview('day.bpmn');
    assert.deepEqual([pictures.map(({ title }) => title), shown], [['Morning', 'Sunrise'], 'morning']);
    assert.equal((await preview('day.bpmn', { picture: 'sunrise' })).shown, 'sunrise');
    assert.equal((await preview('day.bpmn', { position: { line: 14, character: 8 } })).shown, 'sunrise');
    assert.equal((await preview('day.bpmn', { picture: 'gone' })).shown, 'morning');
  });

  it('draws the object at the cursor, and follows an unsaved edit', async () => {
    const { shown, pictures } = await preview('zoo.ecore', { position: { line: 2, character: 3 }, isOfObject: true });
    assert.deepEqual(
      pictures.map(({ title }) => title),
      ['Lion', 'zoo'],
    );
    editor.open('zoo.ecore', ZOO.replace('mane', 'tail'));
    const { svg } = await preview('zoo.ecore', { picture: shown });
    assert.deepEqual(parseSvg(svg).texts, ['Lion', 'Lion', 'tail: EBoolean', 'Animal']);
  });

  it('says why it cannot draw', async () => {
    await assert.rejects(preview('notes.txt'), /not an EMF model/);
    await assert.rejects(preview('zoo.ecore', { picture: 3 }), /Bad picture/);
  });
});
