import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { DEFAULT_LIMITS } from '../../../server/src/io/limits.js';
import { CONFIGURATION_SCHEMA } from '../../../server/src/workspace/layout/configuration-schema.js';
import { addUriMapEntry, readConfiguration } from '../../../server/src/workspace/layout/configuration.js';
import { findRoot } from '../../../server/src/workspace/layout/find-root.js';
import { tempFolder } from '../../support/temp-folder.js';

const CODES = ['duplicate-id', 'unknown-package'];
const read = (text?: string, settings?: unknown) => readConfiguration(text, settings, CODES);

describe('readConfiguration', () => {
  it('gives the defaults for no file, an empty one or only a comment', () => {
    for (const text of [undefined, '', '// nothing yet\n']) {
      const { configuration, problems } = read(text);
      assert.deepEqual(problems, []);
      assert.deepEqual([configuration.limits, configuration.diagnoseClosedFiles], [DEFAULT_LIMITS, false]);
    }
  });

  it('takes a byte-order mark, comments, trailing commas, $schema and version', () => {
    const { configuration, problems } = read('\uFEFF{ "$schema": "s", "version": 1, /* c */ "bundles": ["a",], }');
    assert.deepEqual([configuration.bundles, problems], [['a'], []]);
  });

  for (const [entry, marked, message] of [
    ['"urimap": {}', '"urimap"', /Did you mean "uriMap"/],
    ['"zzzzzz": 1', '"zzzzzz"', /The keys are .*bundles/],
    ['"constructor": 1', '"constructor"', /has no key/],
    ['"limits": { "dept": 5 }', '"dept"', /"limits" has no key "dept". Did you mean "depth"/],
    ['"limits": { "depth": -1.5 }', '-1.5', /"depth" in "limits" must be a whole number/],
    ['"severity": { "duplicate-ids": "off" }', '"duplicate-ids"', /Did you mean "duplicate-id"/],
    ['"severity": { "duplicate-id": "warn" }', '"warn"', /"warning"/],
    ['"bundles": "a"', '"a"', /must be a list/],
    ['"bundles": ["a", 7]', '7', /must be a string/],
    ['"bundles": ["https://example.com/a.jar"]', '"https://example.com/a.jar"', /not a URI/],
    ['"bundles": ["//host/share"]', '"//host/share"', /network share/],
    ['"uriMap": { "a:/": "\\\\\\\\host\\\\s" }', '"\\\\\\\\host\\\\s"', /network share/],
    ['"uriMap": { "a:/": "jar:file://host/a.jar!/" }', '"jar:file://host/a.jar!/"', /network share/],
    ['"uriMap": { "a:/": "file:////host/s/" }', '"file:////host/s/"', /network share/],
    ['"uriMap": { "": "a" }', '""', /must not be empty/],
    ['"uriMap": []', '[]', /must be an object/],
    ['"bundles": ["*a*a*a*a*b"]', '"*a*a*a*a*b"', /at most 4 wildcards/],
    ['"exclude": ["!a"]', '"!a"', /must not start with/],
    ['"version": 2', '2', /update emf-language-server/],
    ['"diagnoseClosedFiles": false', '"diagnoseClosedFiles"', /given twice/],
    ['"version": 1 "bundles": []', '"bundles"', /not valid JSON: comma expected/],
    ['"bundles": ["C:\\eclipse"]', '"C:\\eclipse"', /In a path, write/],
  ] as const) {
    it(`marks only ${marked} in ${entry}`, () => {
      const text = `\uFEFF{ ${entry}, "diagnoseClosedFiles": true }`;
      const { configuration, problems } = read(text);
      assert.deepEqual(
        problems.map(({ start, end, source }) => [text.slice(start, end), source]),
        [[marked, 'file']],
      );
      assert.match(problems[0].message, message);
      assert.equal(configuration.diagnoseClosedFiles, true);
    });
  }

  it('keeps the good entries beside a bad one', () => {
    const { configuration } = read('{ "uriMap": { "a:/": 1, "b:/": "file:///b/" }, "exclude": [null, "x"] }');
    assert.deepEqual([configuration.uriMap, configuration.exclude], [{ 'b:/': 'file:///b/' }, ['x']]);
  });

  it('lets settings win, and merges maps and lists', () => {
    const { configuration } = read('{ "uriMap": { "a": "1", "b": "2" }, "bundles": ["x"], "limits": { "depth": 5 } }', {
      uriMap: { b: '3' },
      bundles: ['y', 'x'],
      limits: { archiveDepth: 2 },
    });
    assert.deepEqual(configuration.uriMap, { a: '1', b: '3' });
    assert.deepEqual(configuration.bundles, ['x', 'y']);
    assert.deepEqual(configuration.limits, { ...DEFAULT_LIMITS, depth: 5, archiveDepth: 2 });
  });

  it("takes the empty values and the client's own keys that editors send", () => {
    for (const settings of [null, [], { uriMap: [], bundles: {}, limits: null, trace: { server: 'off' } }]) {
      assert.deepEqual(read(undefined, settings).problems, []);
    }
  });

  it('reports a bad setting without a range', () => {
    const [{ source, start, end }] = read(undefined, { bundle: ['a'] }).problems;
    assert.deepEqual([source, start, end], ['settings', 0, 0]);
  });

  it('reports one problem for text that is no configuration at all', () => {
    for (const text of ['['.repeat(200_000), '<xml/>', '7', '{ "uriMap": { "a": ']) {
      assert.equal(read(text).problems.length, 1);
    }
  });
});

describe('emf.config.schema.json', () => {
  it('says what the validator says (UPDATE_SCHEMA=1 rewrites it)', () => {
    const file = new URL('../../../server/emf.config.schema.json', import.meta.url);
    const derived = toJsonSchema(CONFIGURATION_SCHEMA, { ignoreActions: ['check'] });
    const schema = { title: 'emf.config.json', allowComments: true, allowTrailingCommas: true, ...derived };
    if (process.env.UPDATE_SCHEMA) writeFileSync(file, JSON.stringify(schema, undefined, 2));
    assert.deepEqual(JSON.parse(readFileSync(file, 'utf8')), JSON.parse(JSON.stringify(schema)));
  });
});

describe('addUriMapEntry', () => {
  const add = (text: string | undefined) =>
    addUriMapEntry(text, 'a:/', 'a/').reduceRight(
      (result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end),
      text ?? '',
    );

  it('starts a file', () => {
    assert.equal(add(undefined), '{\n  "uriMap": {\n    "a:/": "a/"\n  }\n}\n');
    assert.deepEqual(read(add('// only this')).configuration.uriMap, { 'a:/': 'a/' });
  });

  it('keeps comments, tabs, line ends, a trailing comma and the byte-order mark', () => {
    assert.equal(
      add('\uFEFF{\r\n\t// maps\r\n\t"uriMap": {\r\n\t\t"b:/": "b/", // why\r\n\t}\r\n}'),
      '\uFEFF{\r\n\t// maps\r\n\t"uriMap": {\r\n\t\t"a:/": "a/",\r\n\t\t"b:/": "b/", // why\r\n\t}\r\n}',
    );
  });

  it('adds the map, or replaces the entry', () => {
    for (const text of ['{}', '\uFEFF{"bundles": []}', '{ "uriMap": { "a:/": "old/" } }']) {
      const { configuration, problems } = read(add(text));
      assert.deepEqual([configuration.uriMap, problems], [{ 'a:/': 'a/' }, []]);
      assert.equal(add(text)[0], text[0]);
    }
  });

  it('leaves a broken file alone', () => {
    for (const text of ['{ "uriMap": {', '[]', '{ "uriMap": 1 }']) assert.equal(add(text), text);
  });
});

describe('findRoot', () => {
  it('stops at the nearest configuration file or repository', () => {
    const top = tempFolder({ '.git/': '', 'a/emf.config.json': '', 'a/b/m.xmi': '', 'c/d/': '', 'e/.git': '' });
    assert.equal(findRoot(join(top, 'a/b/m.xmi')), join(top, 'a'));
    assert.equal(findRoot(join(top, 'c/d')), top);
    assert.equal(findRoot(join(top, 'e/absent.xmi')), join(top, 'e'));
  });
});
