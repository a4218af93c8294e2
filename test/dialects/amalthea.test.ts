import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, checkRefusal } from '../refactor/support.js';
import { checkDiagnostics, fixture, XMI } from '../support/fixture.js';
import { checkTarget, move, QUIET, renameTo } from './support.js';

const START = `<am:Amalthea ${XMI} xmlns:am="http://app4mc.eclipse.org/amalthea/2.1.0">`;
const model = (file, ...lines) => `//- ${file}\n${[START, ...lines, '</am:Amalthea>'].join('\n')}\n`;
const user = (href) => model('use.amxmi', `<uses href="${href}"/>`);
const SOFTWARE = model(
  'sw.amxmi',
  '<runnables name="Brake (left)"/>',
  '<tasks name="Brake (left)"/>',
  '<modes name="Gear"><literals name="low"/></modes>',
  '<modes name="Fan"><literals name="low"/></modes>',
  '<stimuli xsi:type="am:PeriodicStimulus" name="low"/>',
);

describe('AMALTHEA', () => {
  for (const [id, line] of [
    ['Brake+%28left%29?type=Runnable', 2],
    ['Brake+%28left%29?type=Task', 3],
    ['Brake+%28left%29?type=sw.Task', 3],
    ['Fan/low?type=ModeLiteral', 5],
    ['low%3Ftype%3DPeriodicStimulus', 6],
  ]) {
    it(`finds ${id} in another file of the folder`, () =>
      checkTarget(SOFTWARE + user(`amlt:/#$0${id}`), `sw.amxmi:${line}`));
  }

  it('reports a name that no object of that class has, in this folder', () => {
    const [{ message }] = checkDiagnostics(
      SOFTWARE +
        model('other/sw.amxmi', '<labels name="Gear"/>') +
        model(
          'use.amxmi',
          '<a href="amlt:/#Gear?type=Label"/>',
          '         ^^^^^^^^^^^^^^^^^^^^^^ unresolved-fragment error',
          '<a label="speed?type=Label"/>',
          '          ^^^^^^^^^^^^^^^^ unresolved-fragment error',
        ),
      QUIET,
    );
    assert.match(message, /in the models of this folder/);
  });

  it('blames no reference on a neighbour that cannot be read', () => {
    const { workspace } = fixture(`//- sw.amxmi\n${START}<tasks\n${user('amlt:/#T?type=Task')}`, QUIET);
    assert.deepEqual(workspace.diagnose('use.amxmi'), []);
  });

  it('renames an object with the IDs that are made of its name', () =>
    check(
      model(
        'sw.amxmi',
        '<modes name="$0«Fan→Air fan»"><literals name="on"/></modes>',
        '<x value="«Fan→Air+fan»/on?type=ModeLiteral"/>',
      ) + user('amlt:/#«Fan→Air+fan»/on?type=ModeLiteral'),
      renameTo('Air fan'),
    ));

  it('renames it from a reference too', () =>
    check(model('sw.amxmi', '<tasks name="«A→B»"/>') + user('amlt:/#$0«A→B»?type=Task'), renameTo('B')));

  it('leaves amlt:/ as it is when a file gets another name', () =>
    check(SOFTWARE + user('amlt:/#Fan/low?type=ModeLiteral'), move('sw.amxmi', 'software.amxmi')));

  it('refuses to move a file out of the folder in which others find it', () =>
    checkRefusal(
      SOFTWARE + user('amlt:/#Fan/low?type=ModeLiteral'),
      move('sw.amxmi', 'sub/sw.amxmi'),
      /Move them together/,
    ));

  it('follows an object into a new file, and into an edited one', () => {
    const { workspace, root } = fixture(model('a.amxmi') + user('amlt:/#T?type=Task'), QUIET);
    const use = workspace.uriOf('use.amxmi');
    const state = (file) => [
      workspace.diagnose(use).length,
      workspace.index.referencesInto(workspace.uriOf(file)).length,
    ];
    const write = (file, body) => {
      writeFileSync(join(root, file), `${START}${body}</am:Amalthea>`);
      workspace.filesChanged([file]);
    };
    assert.deepEqual(state('a.amxmi'), [1, 0]);
    write('b.amxmi', '<tasks name="T"/>');
    assert.deepEqual(state('b.amxmi'), [0, 1]);
    write('b.amxmi', '');
    assert.deepEqual(state('b.amxmi'), [1, 0]);
    assert.ok(workspace.index.affectedBy([workspace.uriOf('a.amxmi')]).some((uri) => uri.equals(use)));
    write('a.amxmi', '<tasks name="T"/>');
    assert.deepEqual(state('a.amxmi'), [0, 1]);
  });
});
