import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { attribute, eClass, ePackage } from './models.js';
import { project } from './project.js';

const nameOf = (object) => object.text('name');
const forClasses = (generate) => ({ canGenerate: (object) => object.eClass.name === 'EClass', generate });

describe('the generator', () => {
  it('takes an adapter through its steps, with parents and children', async () => {
    const steps = [];
    const step = (name) => (object) => void steps.push(`${name} ${nameOf(object) ?? object.eClass.name}`);
    const adapter = {
      canGenerate: (object, target) =>
        target === 'mine' && (object.eClass.name === 'EAnnotation' || /^named?$/i.test(nameOf(object))),
      parent: (object) => (object.eClass.name === 'EAttribute' ? object.eContainer.eGet('eAnnotations')[0] : undefined),
      children: (object) => (object.eClass.name === 'EClass' ? object.eGet('eStructuralFeatures') : []),
      preGenerate: step('pre'),
      generate: async (object) => step('do')(object),
      postGenerate: step('post'),
    };
    const progress = [];
    await project().run('mine', { model: 'core.ecore', adapters: [adapter], onProgress: (it) => progress.push(it) });
    assert.equal(
      steps.join(', '),
      'pre Named, pre EAnnotation, pre name, do Named, do EAnnotation, do name, post name, post EAnnotation, post Named',
    );
    assert.deepEqual(progress.at(-1), { done: 9, total: 9, subject: "EClass 'Named'" });
  });

  it("runs a user's adapter beside the built-in one", async () => {
    const { run, read } = project();
    const adapter = forClasses((eClass, { merge, isDependency }) => {
      if (!isDependency(eClass)) merge('classes.txt', (text) => `${text}${nameOf(eClass)} `);
    });
    assert.deepEqual(Object.keys((await run('docs', { adapters: [adapter] })).statuses), [
      'zoo.md',
      'core.md',
      'classes.txt',
    ]);
    assert.equal(read('out/classes.txt'), 'Zoo Animal Lion Goat Cage ');
  });

  it('reports a failure at its object, and writes nothing', async () => {
    const { run, path } = project();
    const { ok, diagnostics } = await run('docs', {
      adapters: [forClasses((it) => nameOf(it) === 'Named' && assert.fail('no ink'))],
    });
    assert.deepEqual(
      [ok, diagnostics.map(({ file, range, message }) => [file, range.start.line, message])],
      [false, [['core.ecore', 1, "Generating for EClass 'Named' failed: no ink"]]],
    );
    assert.ok(!existsSync(path('out')));
  });

  it('refuses paths that leave the folder or collide', async () => {
    for (const path of ['../a', '/a', 'a\\b', 'C:a', '', '.emf-generated.json', 'ZOO.md', 'zoo.md']) {
      const { ok, files } = await project().run('docs', { adapters: [forClasses((_, { emit }) => emit(path, 'x'))] });
      assert.deepEqual([ok, files], [false, []], path);
    }
  });

  it('writes nothing once it is cancelled', async () => {
    const { run, path } = project();
    const controller = new AbortController();
    await assert.rejects(run('java', { signal: controller.signal, onProgress: () => controller.abort() }), {
      name: 'AbortError',
    });
    assert.ok(!existsSync(path('out')));
  });

  it('refuses a metamodel with errors, also in a package that it needs', async () => {
    const { run, edit, path } = project();
    edit('core.ecore', (text) => text.replace('#//EString', '#//EStrong'));
    assert.deepEqual((await run('java')).problems, ['core.ecore unresolved-fragment']);
    edit('zoo.ecore', () => ePackage('zoo', eClass('A', '', attribute('a', 'EInt'), attribute('a', 'EInt'))));
    assert.deepEqual((await run('java')).problems, ['zoo.ecore unique-feature-names']);
    assert.ok(!existsSync(path('out')));
  });

  it('refuses a type that it cannot see', async () => {
    const { run } = project({
      'zoo.ecore': ePackage('zoo', eClass('A', 'eSuperTypes="platform:/plugin/far/b.ecore#//B"')),
    });
    const { problems, diagnostics } = await run('typescript');
    assert.deepEqual(problems, ['zoo.ecore unresolved-type']);
    assert.match(diagnostics[0].message, /^Cannot find platform:\/plugin\/far\/b\.ecore#\/\/B.*'bundles'/);
  });

  it('rejects a request that makes no sense', async () => {
    const { run } = project({ 'a.txt': 'text' });
    await assert.rejects(run('cobol'), /No adapter serves the target 'cobol'/);
    await assert.rejects(run('java', { model: 'b.ecore' }), /There is no file b\.ecore/);
    await assert.rejects(run('java', { model: 'a.txt' }), /a\.txt is not an EMF model/);
    await assert.rejects(run('java', { out: 'a.txt' }), /is a file, not a folder/);
  });
});
