import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { generate } from '../../server/src/generate/generate.js';
import { fixture } from '../support/fixture.js';
import '../support/isolate.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const manual = readFileSync(new URL('../../docs/generate.md', import.meta.url), 'utf8');
const [VIEWS, ADAPTER] = [...manual.matchAll(/```ts\n([^]*?)```/g)].map(([, program]) => program);
const LIBRARY = new URL('../../server/src/index.ts', import.meta.url).href;
const TSX = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

const corner = (stock) => `<shop:Shop ${SHOP}>
  <items xsi:type="shop:Tea" stock="${stock}"/>
  <items xsi:type="shop:Tea" kind="black" stock="1"/>
</shop:Shop>`;

function shop() {
  return fixture(SHOP_ECORE.replace('shop.ecore', 'model/shop.ecore'), {
    'package.json': '{ "type": "module" }',
    'corner.shop': corner(2),
  });
}

function run(program, cwd) {
  writeFileSync(join(cwd, 'main.ts'), program.replace("'emf-language-server'", JSON.stringify(LIBRARY)));
  return execFileSync(process.execPath, ['--import', TSX, 'main.ts'], { cwd, encoding: 'utf8' });
}

describe('the programs of docs/generate.md', function () {
  this.timeout(180_000);

  it('change a document through its views', async () => {
    const { root, workspace } = shop();
    await generate(workspace, { model: 'model/shop.ecore', target: 'typescript', out: 'src/model' });
    assert.equal(run(VIEWS, root), 'Shop\n');
    assert.equal(readFileSync(join(root, 'corner.shop'), 'utf8'), corner(12));
  });

  it('add a target', () => {
    const { root } = shop();
    run(ADAPTER, root);
    assert.deepEqual(
      readdirSync(join(root, 'db')).filter((name) => name.endsWith('.sql')),
      ['Clerk.sql', 'Item.sql', 'Pot.sql', 'Shelf.sql', 'Shop.sql', 'Tea.sql'],
    );
    assert.equal(readFileSync(join(root, 'db/Tea.sql'), 'utf8'), 'CREATE TABLE "Tea" (id INTEGER PRIMARY KEY);\n');
  });
});
