// A workspace cannot make its reader open, run or write what the user did not choose.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { has, itWith } from '../support/abilities.js';
import { BIN, run } from '../support/command.js';
import { Editor } from '../support/editor.js';
import { jar, tempFolder } from '../support/temp-folder.js';
import { checkAll, codesOf, jump, linksTo, METAMODEL, rangeOf, shop } from './support.js';

const TARGET = shop('<items xsi:type="shop:Tea" xmi:id="x" name="Assam"/>');

describe('an untrusted workspace', () => {
  itWith('TCP connections')('reaches no host, whichever way it names one', async () => {
    let connections = 0;
    const host = createServer((_request, response) => response.writeHead(404).end()).listen(0, '127.0.0.1');
    host.on('connection', () => connections++);
    await once(host, 'listening');
    const url = `http://127.0.0.1:${host.address().port}`;
    const root = tempFolder({
      ...METAMODEL,
      'emf.config.json': JSON.stringify({ uriMap: { 'pathmap://WEB/': `${url}/` } }),
      'dtd.xmi': shop('', `<!DOCTYPE shop:Shop SYSTEM "${url}/a.dtd">`),
      'entity.xmi': shop(
        '&e;',
        `<!DOCTYPE shop:Shop [<!ENTITY e SYSTEM "${url}/e"><!ENTITY % p SYSTEM "${url}/p">%p;]>`,
      ),
      'href.xmi': linksTo(`${url}/a.xmi#x`, 'pathmap://WEB/b.xmi#x', `archive:${url}/a.jar!/a.xmi#x`),
      'schema.xmi': shop('').replace('>', ` xsi:schemaLocation="${url}/ns ${url}/a.ecore">`),
    });
    const check = (...flags) =>
      promisify(execFile)(process.execPath, [BIN, 'check', '--format', 'json', ...flags], { cwd: root });
    try {
      const { diagnostics } = JSON.parse((await check()).stdout);
      assert.deepEqual(codesOf(diagnostics), ['unmapped-uri', 'unmapped-uri', 'unmapped-uri']);
      assert.equal(connections, 0);
      // The listener does notice a reader that has the user's leave.
      await check('--allow-host', '127.0.0.1').catch(() => undefined);
      assert.ok(connections > 0);
    } finally {
      host.close();
    }
  });

  it("does not get a file's content through an external entity", () => {
    const secret = pathToFileURL(join(tempFolder({ secret: 'hunter2' }), 'secret'));
    const doctype = `<!DOCTYPE shop:Shop [<!ENTITY e SYSTEM "${secret}">]>`;
    const root = tempFolder({
      ...METAMODEL,
      'a.xmi': shop('<items xsi:type="shop:Pot"><stock>[&e;]</stock></items>', doctype),
    });
    const [{ code, message }] = checkAll(root)('a.xmi');
    assert.equal(code, 'illegal-value');
    assert.match(message, /\[\]/);
  });

  itWith('named pipes in folders')('does not hold up its reader with pipes or loops of links', () => {
    const root = tempFolder({ ...METAMODEL, 'a.xmi': linksTo('pipe.xmi#x', 'to-pipe.xmi#x', 'loop.xmi#x'), 'p/': '' });
    const pipes = ['pipe.xmi', 'pipe.ecore', 'pipe.jar', '.gitignore', 'p/.project', 'p/plugin.xml'];
    execFileSync('mkfifo', pipes, { cwd: root });
    symlinkSync('pipe.xmi', join(root, 'to-pipe.xmi'));
    symlinkSync('loop.xmi', join(root, 'loop.xmi'));
    symlinkSync('..', join(root, 'p/up'));
    assert.deepEqual(codesOf(checkAll(root)('')), ['unreadable', 'unreadable', 'missing-document']);
  });

  it("has an archive's entry copied only into the private cache", async () => {
    const root = tempFolder({
      ...METAMODEL,
      'lib.jar': jar({ '../../../escape.xmi': TARGET, 'a\\..\\..\\b.xmi': TARGET, 'a/plain.xmi': TARGET }),
    });
    const entries = ['..%2F..%2F..%2Fescape.xmi#x', 'a%5C..%5C..%5Cb.xmi#x', '../../../escape.xmi#x', 'a/plain.xmi#x'];
    const text = linksTo(...entries.map((entry) => `archive:${pathToFileURL(root)}/lib.jar!/${entry}`));
    writeFileSync(join(root, 'a.xmi'), text);
    const editor = await Editor.start(root);
    const copies = (await Promise.all(entries.map((entry) => jump(editor, 'a.xmi', text, entry)))).filter(Boolean);
    await editor.stop();
    assert.notEqual(copies.length, 0);
    const cache = join(process.env.EMF_LS_CACHE_DIR, 'copies-v1');
    for (const { uri } of copies) assert.equal(relative(cache, dirname(dirname(fileURLToPath(encodeURI(uri))))), '');
    if (has('POSIX modes')) assert.equal(statSync(cache).mode & 0o077, 0);
  });

  it('has no code of its own run', () => {
    const code = "require('node:fs').writeFileSync('ran', '')";
    const configuration = JSON.stringify({ bundles: ['$(touch ran)', '`touch ran`'], exclude: ['; touch ran'] });
    const root = tempFolder({ ...METAMODEL, 'emf.config.cjs': code, 'emf.config.json': configuration });
    assert.equal(run(root, 'check').status, 0);
    writeFileSync(join(root, 'emf.config.json'), code);
    assert.equal(run(root, 'check').status, 2);
    assert.equal(existsSync(join(root, 'ran')), false);
  });

  itWith('symbolic links')('has nothing outside it changed, through a link or an href', async () => {
    const fixable = TARGET.replace('Assam', 'Salt & pepper');
    const outside = tempFolder({ 'target.xmi': TARGET, 'fixable.xmi': fixable });
    const text = linksTo('target.xmi#x', `${pathToFileURL(outside)}/target.xmi#x`);
    const root = tempFolder({ ...METAMODEL, 'a.xmi': text });
    for (const name of readdirSync(outside)) symlinkSync(join(outside, name), join(root, name));
    symlinkSync(outside, join(root, 'out'));

    run(root, 'check', '--fix');
    assert.notEqual(run(root, 'rename', 'target.xmi#x', 'Other').status, 0);
    assert.notEqual(run(root, 'move', 'a.xmi', 'out/a.xmi').status, 0);
    const contents = readdirSync(outside).map((name) => readFileSync(join(outside, name), 'utf8'));
    assert.deepEqual(contents, [fixable, TARGET]);

    const editor = await Editor.start(root);
    const rename = editor.ask('rename', 'a.xmi', { position: rangeOf(text, '#x').end, newName: 'y' });
    await assert.rejects(rename, /workspace/);
    await editor.stop();
  });
});
