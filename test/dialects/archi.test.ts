import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findHover } from '../../server/src/features/hover.js';
import { extractionObstacle } from '../../server/src/refactor/restructure.js';
import { check, checkRefusal } from '../refactor/support.js';
import { checkDiagnostics, fixture } from '../support/fixture.js';
import { checkTarget, move, QUIET, renameTo } from './support.js';

const NS = 'xmlns:a="http://www.archimatetool.com/archimate"';
const FOLDERS = `//- m/folder.xml
<a:ArchimateModel ${NS} id="m">
<profile id="p"/></a:ArchimateModel>
//- m/business/folder.xml
<a:Folder ${NS} id="b"/>
//- m/relations/folder.xml
<a:Folder ${NS} id="r"/>
`;
const NODE = `//- m/business/deep/Node_n1.xml\n<a:Node ${NS} id="n1"/>\n`;
const flow = (href) => `//- m/relations/Flow_f.xml\n<a:Flow ${NS} id="f">\n<source href="${href}"/></a:Flow>\n`;

describe('Archi', () => {
  it('reports the only relationship whose end is lost, and takes no other value for a reference', () =>
    checkDiagnostics(
      `//- a.archimate
      <a:model ${NS} id="1">
        <element id="41" name="42"/><element id="42" source="41" target="43"><bounds x="41"/></element>
                                                                         ^^ unresolved-fragment error
      </a:model>`,
      QUIET,
    ));
});

describe('an Archi model', () => {
  it('is not split into files', () => {
    const { documentOf } = fixture(
      `//- a.archimate\n<a:model ${NS} id="1"><element xsi:type="a:Node" id="2"/></a:model>`,
    );
    assert.match(extractionObstacle(documentOf('a.archimate').roots[0].eContents[0]), /Archi cannot keep a part/);
  });
});

describe('coArchi', () => {
  it('finds a file in any folder of its own model, also after the class has changed', () => {
    const elsewhere = `//- a/Node_n1.xml\n<a:Node ${NS} id="n1"/>\n`;
    checkTarget(FOLDERS + NODE + elsewhere + flow('Device_n1.xml#$0n1'), 'm/business/deep/Node_n1.xml:1');
  });

  it("finds a profile in the model's own file", () => checkTarget(FOLDERS + flow('folder.xml#$0p'), 'm/folder.xml:2'));

  it('reports a lost element until its file comes, and misses no metamodel', () => {
    const { workspace, root } = fixture(FOLDERS + flow('Node_n1.xml#n1'));
    const problems = () =>
      workspace.diagnose('m/relations/Flow_f.xml').map(({ code, severity }) => `${severity} ${code}`);
    assert.deepEqual(problems(), ['error unresolved-fragment']);
    writeFileSync(join(root, 'm/business/Node_n1.xml'), `<a:Node ${NS} id="n1"/>`);
    workspace.filesChanged(['m/business/Node_n1.xml']);
    assert.deepEqual(problems(), []);
  });

  it('says in a hover where it has looked', () => {
    const { document, offset } = fixture(FOLDERS + flow('Node_n1.xml#$0n1'));
    assert.match(JSON.stringify(findHover(document, offset).blocks), /'n1' in this model/);
  });

  it('keeps bare file names when a file moves', () =>
    check(FOLDERS + NODE + flow('Node_n1.xml#n1'), move('m/business/deep/Node_n1.xml', 'm/business/Node_n1.xml')));

  it('moves a whole model, but no file out of it', async () => {
    const source = FOLDERS + NODE + flow('Node_n1.xml#n1');
    await check(source, move('m', 'models/m'));
    await checkRefusal(source, move('m/business/deep', 'deep'), /looks only in this model/);
  });

  it('finds an element in a file of any name', () =>
    checkTarget(
      FOLDERS + NODE.replace('Node_n1', 'server') + flow('Node_n1.xml#$0n1'),
      'm/business/deep/server.xml:1',
    ));

  it('follows a new ID within a file', () =>
    check(`//- View_v.xml\n<a:View ${NS} id="v"><c id="$0«1→2»"/><c id="3" target="«1→2»"/></a:View>`, renameTo('2')));
});
