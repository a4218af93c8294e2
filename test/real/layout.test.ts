import assert from 'node:assert/strict';
import { URI } from '../../server/src/uri/uri.js';
import { expectedRows, unpackWorkspace } from '../support/shared.js';
import { discover } from '../workspace/layout/fixture.js';

describe('the layout of real workspaces', () => {
  for (const name of ['emf', 'uml2', 'capella']) {
    it(`leads each reference in ${name} to the document that EMF finds`, () => {
      const { layout, converter, uri, files } = discover(unpackWorkspace(name));
      const rows = expectedRows(name);
      const scanned = new Set(files);
      const missed = rows.filter(([kind, file]) => kind === 'document' && !scanned.has(file));
      assert.deepEqual([missed, layout.problems], [[], []]);

      const wrong = new Set<string>();
      let compared = 0;
      for (const [kind, file, , , text, target] of rows) {
        const written = kind === 'reference' && target !== 'builtin' && /^([^#&]+)#/.exec(text)?.[1];
        if (!written) continue;
        const near = uri(file);
        const href = URI.createURI(written).resolve(converter.platform.logicalURI(near) ?? near);
        const found = layout.packages.find(written, near)?.uri.trimFragment() ?? converter.normalize(href, near);
        compared++;
        if (!found.equals(uri(target))) wrong.add(`${file}: ${written} leads to ${found}, not ${target}`);
      }
      assert.deepEqual([...wrong], []);
      assert.ok(compared > 100, `only ${compared} references were compared`);
    });
  }

  it('knows the old namespaces of UML', () => {
    const { layout } = discover(unpackWorkspace('uml2'));
    const found = ['1.0.0', '2.1.0', '3.0.0', '4.0.0', '5.0.0'].map((version) => {
      const location = layout.packages.find(`http://www.eclipse.org/uml2/${version}/UML`);
      return `${location?.uri.segments.slice(-2).join('/')}${location?.legacy ? ' (old)' : ''}`;
    });
    const old = ['model/UML.ecore (old)', 'model/UML30.ecore (old)', 'model/UML.ecore (old)'];
    assert.deepEqual(found, ['model/UML2.ecore', ...old, 'model/UML.ecore']);
  });
});
