import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { moveFiles } from '../../server/src/refactor/move-files.js';
import { applyChanges } from '../../server/src/resource/write/text-change.js';
import { checkDiagnostics, E_TYPE, ECORE, fixture, XMI } from '../support/fixture.js';
import { bundleJar, discover, generated, manifest, project } from './layout/fixture.js';

const model = (href = '') => `<m:A ${XMI} xmlns:m="urn:m">${href && `<to href="${href}#/"/>`}</m:A>`;
const link = (name, location, tag = 'locationURI') => `<link><name>${name}</name><${tag}>${location}</${tag}></link>`;
const linking = (links, variables = '') =>
  `<projectDescription><name>p</name><linkedResources>${links}</linkedResources><variableList>${variables}</variableList></projectDescription>`;
const variable = (name, value) => `<variable><name>${name}</name><value>${value}</value></variable>`;
const fragment = `${manifest('part')}Fragment-Host: host;bundle-version="1.0"\n`;

const problemsOf = (workspace, file) => workspace.diagnose(file).filter(({ code }) => code !== 'unknown-package');
const codesOf = (workspace, file) => problemsOf(workspace, file).map(({ code, severity }) => `${code} ${severity}`);

async function textAfterMove(files, from, to) {
  const { workspace, root } = fixture('', files);
  const { edits } = await moveFiles(workspace, [{ from: join(root, from), to: join(root, to) }], {});
  return edits.map(({ document, changes }) => applyChanges(document.tree.text, changes)).join();
}

describe('a linked resource', () => {
  for (const [what, links, expected, variables] of [
    ['a parent of the project', link('l', 'PARENT-2-PROJECT_LOC/my%20lib'), 'my%20lib/x.xmi'],
    ['a linked file', link('l/x.xmi', 'PROJECT_LOC/y.xmi') + link('l', 'virtual:/virtual'), 'w/p/y.xmi'],
    ['the innermost link', link('l', 'PROJECT_LOC/a') + link('l/x.xmi', 'PROJECT_LOC/b.xmi'), 'w/p/b.xmi'],
    ['a name that only starts alike', link('l/x', 'PROJECT_LOC/a'), 'w/p/l/x.xmi'],
    ['a variable', link('l', 'LIB/b'), 'w/a/b/x.xmi', variable('LIB', '$%7BPARENT-1-PROJECT_LOC%7D/a')],
    ['a project of the workspace', link('l', 'WORKSPACE_LOC/q/m'), 'far/m/x.xmi'],
    ['an unknown variable', link('l', 'SHARED/m'), 'pathmap://SHARED/m/x.xmi'],
    ["a path of the author's machine", link('l', 'Q:/nowhere', 'location'), 'pathmap://l/x.xmi'],
    ['variables in a circle', link('l', 'A'), 'pathmap://l/x.xmi', variable('A', 'A/b')],
  ]) {
    it(`follows ${what}`, () => {
      const { normalize } = discover({ 'w/p/.project': linking(links, variables), 'far/.project': project('q') });
      assert.equal(normalize('platform:/resource/p/l/x.xmi'), expected);
    });
  }

  const files = {
    'p/.project': linking(link('shared', 'PARENT-1-PROJECT_LOC/lib/common') + link('far', 'FAR')),
    'p/a.xmi': model('shared/b.xmi'),
    'p/lost.xmi': model('shared/gone.xmi'),
    'p/unseen.xmi': model('far/b.xmi'),
    'lib/common/b.xmi': model('../a.xmi'),
  };

  it('is part of its project for hrefs both ways, and only a file that we can miss is an error', () => {
    const { workspace } = fixture('', files);
    assert.deepEqual(
      ['p/a.xmi', 'lib/common/b.xmi', 'p/lost.xmi', 'p/unseen.xmi'].map((file) => codesOf(workspace, file)),
      [[], [], ['missing-document error'], ['unmapped-uri warning']],
    );
  });

  it('stays in an href whose file is renamed', async () => {
    assert.match(await textAfterMove(files, 'lib/common/b.xmi', 'lib/common/c.xmi'), /"shared\/c\.xmi#/);
  });
});

describe('a plug-in URL', () => {
  const files = {
    'host/META-INF/MANIFEST.MF': manifest('host'),
    'host/both.xmi': model(),
    'part/META-INF/MANIFEST.MF': fragment,
    'part/both.xmi': model(),
    'part/own.xmi': model(),
    'more.jar': bundleJar('more', '1.0.0', {
      'META-INF/MANIFEST.MF': fragment.replace('part', 'more'),
      'packed.xmi': model(),
    }),
    'two/META-INF/MANIFEST.MF': manifest('host_2'),
  };

  for (const [href, expected] of [
    ['platform:/plugin/host/both.xmi', /^host\/both.xmi$/],
    ['platform:/plugin/host/own.xmi', /^part\/own.xmi$/],
    ['platform:/plugin/host/packed.xmi', /more.jar!\/packed.xmi$/],
    ['platform:/plugin/host/gone.xmi', /^host\/gone.xmi$/],
    ['platform:/resource/host/own.xmi', /^host\/own.xmi$/],
    ['platform:/fragment/part/own.xmi', /^part\/own.xmi$/],
    ['platform:/plugin/host_0.9.1.v2020-01_a/own.xmi', /^part\/own.xmi$/],
    ['platform:/plugin/host_2/a.xmi', /^two\/a.xmi$/],
    ['platform:/plugin/host_tests/a.xmi', /^platform:/],
    ['platform:/resource/host_1.0.0/a.xmi', /^platform:/],
  ] as const) {
    it(`leads from ${href} to ${expected.source}`, () => assert.match(discover(files).normalize(href), expected));
  }

  it("moves on to the fragment when the host's file goes", () => {
    const { workspace, root, documentOf } = fixture('', { ...files, 'a.xmi': model('platform:/plugin/host/both.xmi') });
    const target = () => workspace.displayName(documentOf('a.xmi').links.locate('platform:/plugin/host/both.xmi').uri);
    assert.equal(target(), 'host/both.xmi');
    rmSync(join(root, 'host/both.xmi'));
    workspace.filesChanged(['host/both.xmi']);
    assert.equal(target(), 'part/both.xmi');
  });

  it("follows the rename of a fragment's file", async () => {
    const all = { ...files, 'a.xmi': model('platform:/plugin/host/own.xmi') };
    assert.match(await textAfterMove(all, 'part/own.xmi', 'part/new.xmi'), /"platform:\/plugin\/part\/new\.xmi#/);
  });

  it("finds Ecore in any version of EMF's plug-in", () => {
    const href = 'platform:/plugin/org.eclipse.emf.ecore_2.9.0/model/Ecore.ecore';
    assert.deepEqual(codesOf(fixture('', { 'a.xmi': model(href) }).workspace, 'a.xmi'), []);
  });
});

describe('a relative path out of a project', () => {
  for (const [href, expected] of [
    ['../absent/b.xmi', 'unmapped-uri warning'],
    ['../../plugin/absent/b.xmi', 'unmapped-uri warning'],
    ['../../absent/b.xmi', 'missing-document error'],
    ['../../../../../absent/b.xmi', 'missing-document error'],
  ]) {
    it(`gives ${expected} for ${href}`, () => {
      const { workspace } = fixture('', { 'p/.project': project('p'), 'p/a.xmi': model(href) });
      assert.deepEqual(codesOf(workspace, 'p/a.xmi'), [expected]);
    });
  }
});

const metamodel = (attributes, name = 'A', nsURI = 'urn:m') =>
  `<ecore:EPackage ${ECORE} name="m" nsURI="${nsURI}" nsPrefix="m"><eClassifiers xsi:type="ecore:EClass" name="${name}">${attributes
    .map((each) => `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${each}" eType="${E_TYPE}EString"/>`)
    .join('')}</eClassifiers></ecore:EPackage>`;

describe('a schema location', () => {
  it('gets a warning if it leads nowhere, though the metamodel is found', () => {
    checkDiagnostics(
      `//- file.xmi
      <m:A ${XMI} xmlns:m="urn:m"
        xsi:schemaLocation="urn:unused gone.ecore urn:m old/m.ecore"/>
                                                        ^^^^^^^^^^^ missing-document warning
      //- fragment.xmi
      <m:A ${XMI} xmlns:m="urn:m"
        xsi:schemaLocation="urn:m m.ecore#//old"/>
                                  ^^^^^^^^^^^^^ unresolved-fragment warning
      //- schema.xmi
      <m:A ${XMI} xmlns:m="urn:m" xsi:schemaLocation="urn:m m.xsd"/>
      //- sound.xmi
      <m:A ${XMI} xmlns:m="urn:m" xsi:schemaLocation="urn:m m.ecore#/"/>`,
      { 'm.ecore': metamodel([]) },
    );
  });

  it('does not matter where a plug-in registers the package', () => {
    checkDiagnostics(`//- a.xmi\n<m:A ${XMI} xmlns:m="urn:m" xsi:schemaLocation="urn:m old/m.ecore"/>`, {
      'm.ecore': metamodel([]),
      'plugin.xml': generated('urn:m'),
    });
  });
});

describe('two metamodels with one namespace', () => {
  const instance = (attributes) => `<m:A ${XMI} xmlns:m="urn:m" ${attributes}/>`;
  const workspaceOf = (attributes, more = {}) =>
    fixture('', {
      'a/i.xmi': instance(attributes),
      'a/m.ecore': metamodel(['x']),
      'b/m.ecore': metamodel(['y']),
      ...more,
    });
  const codes = (attributes, more?) => codesOf(workspaceOf(attributes, more).workspace, 'a/i.xmi');
  const REFUSED = ['ambiguous-package info', 'unknown-feature error'];

  it('are no problem where the nearest fits', () => assert.deepEqual(codes('x=""'), []));

  it('give way to the one that fits, and both are named', () => {
    const [problem, ...others] = problemsOf(workspaceOf('y=""').workspace, 'a/i.xmi');
    assert.deepEqual([problem.code, problem.severity, others], ['ambiguous-package', 'warning', []]);
    assert.match(problem.message, /read with b\/m\.ecore, as it does not fit a\/m\.ecore/);
  });

  it('hide no error that both have', () => {
    assert.deepEqual(codes('z=""'), REFUSED);
    assert.deepEqual(codes('y="" z=""'), ['ambiguous-package warning', 'unknown-feature error']);
  });

  it('are not mentioned where the registered one fits best', () => {
    assert.deepEqual(codes('z=""', { 'a/plugin.xml': generated('urn:m') }), ['unknown-feature error']);
  });

  it('do not give way to one that lacks the class, and so has fewer problems', () => {
    const found = codes('p="" q="" r=""', { 'b/m.ecore': metamodel([], 'Other') });
    assert.deepEqual(found, [...REFUSED, 'unknown-feature error', 'unknown-feature error']);
  });

  it("never give way to a build's stale copy", () => {
    assert.deepEqual(codes('z=""', { 'a/bin/m.ecore': metamodel(['z']) }), REFUSED);
  });

  it('leave no choice after a schema location or a mapping', () => {
    assert.deepEqual(codes('y="" xsi:schemaLocation="urn:m m.ecore"'), ['unknown-feature error']);
    assert.deepEqual(codes('y=""', { 'emf.config.json': '{"uriMap": {"urn:m": "a/m.ecore"}}' }), [
      'unknown-feature error',
    ]);
  });

  it('are chosen again when the one that was passed over changes', () => {
    const { workspace, root } = workspaceOf('y=""');
    const users = (file) => workspace.index.dependentsOf(workspace.uriOf(file)).length;
    assert.deepEqual([users('a/m.ecore'), users('b/m.ecore')], [1, 1]);
    writeFileSync(join(root, 'a/m.ecore'), metamodel(['y']));
    workspace.filesChanged(['a/m.ecore']);
    assert.deepEqual([users('a/m.ecore'), users('b/m.ecore'), codesOf(workspace, 'a/i.xmi')], [1, 0, []]);
  });

  it('may lie under src/, for the documents around', () => {
    const { find } = discover({ 'a/m.ecore': metamodel([]), 'b/src/main/m.ecore': metamodel([]) });
    assert.deepEqual(
      ['b/src/test/i.xmi', 'c/i.xmi', undefined].map((near) => find('urn:m', near)),
      ['b/src/main/m.ecore', 'a/m.ecore', 'a/m.ecore'],
    );
  });
});
