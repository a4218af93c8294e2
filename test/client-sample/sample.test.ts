import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { JAR, packJar } from '../../client-sample/build-jar.js';
import { ROOT, succeed } from '../support/sample.js';

describe('the sample workspace', () => {
  it('has a jar that holds its sources (npx tsx client-sample/build-jar.ts renews it)', () => {
    assert.deepEqual(unzipSync(readFileSync(JAR)), unzipSync(packJar()));
  });

  it('gives the demo one error and three jumps', () => {
    const shown = succeed(process.execPath, ['--import=tsx', 'client-sample/stdio/demo.ts'], ROOT);
    assert.deepEqual(shown.match(/^(error|warning|info) [\w-]+/gm), ['error missing-document']);
    assert.deepEqual(shown.match(/(?<=name=")[^"]+/g), ['Lumen Optics', 'Duralumin', 'Aluminium']);
  });
});
