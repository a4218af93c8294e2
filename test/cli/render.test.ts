import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bpmn, parseSvg, ZOO } from '../render/support.js';
import { run } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

const folder = (files = {}) => tempFolder({ 'emf.config.json': '{}', 'zoo.ecore': ZOO, 'day.bpmn': bpmn(), ...files });
const render = (root, place) => run(root, 'render', place, '--out', 'out');

describe('The render command', () => {
  it('writes one file for each diagram, and says which', () => {
    const root = folder();
    const names = ['day-Morning.svg', 'day-Sunrise.svg'];
    const stdout = names.map((name) => `${join('out', name)}\n`).join('');
    assert.deepEqual(render(root, 'day.bpmn'), { status: 0, stdout, stderr: '' });
    assert.deepEqual(parseSvg(readFileSync(join(root, 'out', names[1]), 'utf8')).texts, ['Sunrise', 'Dawn']);
  });

  it('lays a metamodel out the same on each run, over its earlier picture', () => {
    const root = folder();
    const [first, second] = [1, 2].map(() => [
      render(root, 'zoo.ecore').status,
      readFileSync(join(root, 'out/zoo.svg'), 'utf8'),
    ]);
    assert.deepEqual(second, first);
    assert.ok(parseSvg(first[1]).texts.includes('mane: EBoolean'));
  });

  it('takes a fragment, also after a file name with a #', () => {
    const root = folder({ 'a#b.bpmn': bpmn() });
    assert.equal(render(root, 'a#b.bpmn#sunrise').status, 0);
    assert.deepEqual(readdirSync(join(root, 'out')), ['a-b-Sunrise.svg']);
  });

  it('makes plain and distinct file names of any titles', () => {
    const root = folder({ 'day.bpmn': bpmn().replace('"Morning"', '"../up"').replace('"Sunrise"', '"UP?"') });
    render(root, 'day.bpmn');
    assert.deepEqual(readdirSync(join(root, 'out')).sort(), ['day-UP_.svg', 'day-up.svg']);
  });

  it('leaves alone a file that it did not write', () => {
    const root = folder({ 'out/day-Morning.svg': '<svg/>' });
    const { status, stderr } = render(root, 'day.bpmn');
    assert.deepEqual([status, readFileSync(join(root, 'out/day-Morning.svg'), 'utf8')], [2, '<svg/>']);
    assert.match(stderr, /day-Morning\.svg is not one of our pictures/);
  });

  it('draws what it can of a damaged file, and exits with 1', () => {
    const root = folder({ 'day.bpmn': bpmn().replace('</definitions>', '') });
    const { status, stderr } = render(root, 'day.bpmn');
    assert.deepEqual([status, readdirSync(join(root, 'out')).length], [1, 2]);
    assert.match(stderr, /^day\.bpmn:\d+: .* The pictures may lack parts\.\n$/);
  });

  it('names the cause of bad usage', () => {
    const root = folder({ 'notes.txt': 'hello', 'sub/': '' });
    const causes = {
      'gone.ecore#/': /no file gone\.ecore\./,
      sub: /is a folder/,
      'notes.txt': /not an EMF model/,
      'zoo.ecore#//Lino': /Lino/,
    };
    for (const [place, cause] of Object.entries(causes)) {
      const { status, stderr } = render(root, place);
      assert.equal(status, 2);
      assert.match(stderr, cause);
    }
    assert.equal(existsSync(join(root, 'out')), false);
  });
});
