import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ECORE, fixture } from '../../support/fixture.js';

const RECORDING = 'options.put(XMLResource.OPTION_RECORD_UNKNOWN_FEATURE, Boolean.TRUE);';
const NOTE = `<ecore:EAnnotation ${ECORE} source="s" mood="fine"/>`;

describe("a resource factory's source", () => {
  it('makes an unknown feature a warning for as long as it records those', () => {
    const { workspace, root } = fixture(`//- p/plugin.xml
      <plugin><extension point="org.eclipse.emf.ecore.extension_parser"><parser type="note" class="p.NoteFactory"/></extension></plugin>
      //- p/src/p/NoteFactory.java
      class NoteFactory { Resource create() { return new NoteResource(); } }
      //- p/src/p/NoteResource.java
      class NoteResource extends q.LenientResource {}
      //- q/LenientResource.java
      ${RECORDING}
      //- a.note
      ${NOTE}
      //- a.xmi
      ${NOTE}`);
    const severities = () =>
      ['a.note', 'a.xmi'].flatMap((file) => workspace.diagnose(file).map(({ severity }) => severity));
    assert.deepEqual(severities(), ['warning', 'error']);
    writeFileSync(join(root, 'q/LenientResource.java'), `  // ${RECORDING}`);
    workspace.filesChanged(['q/LenientResource.java']);
    assert.deepEqual(severities(), ['error', 'error']);
  });
});
