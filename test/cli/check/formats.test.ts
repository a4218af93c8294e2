import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { layOutExcerpt } from '../../../server/src/cli/check/formats/excerpt-layout.js';
import { formatGithub } from '../../../server/src/cli/check/formats/github.js';
import { formatJson } from '../../../server/src/cli/check/formats/json.js';
import { formatSarif } from '../../../server/src/cli/check/formats/sarif.js';
import { formatText, textOptionsFor } from '../../../server/src/cli/check/formats/text.js';

const range = { start: { line: 2, character: 4 }, end: { line: 2, character: 7 } };
const problem = (changes = {}) => ({
  file: 'm/a.xmi',
  range,
  severity: 'error' as const,
  code: 'unknown-feature',
  message: 'No such thing.',
  excerpt: { before: '\t<a ', marked: 'foo', after: '="1"/>' },
  anchor: { object: '', text: 'foo' },
  ...changes,
});
const root = resolve('/ws');
const report = (...problems) => ({ root, documents: 1200, references: 1, problems });
const PLAIN = { hasColour: false, columns: 80, cwd: root };
const joined = (pieces) => [...pieces].join('');

describe('the text format', () => {
  it('shows the place, the source and a summary', () => {
    const related = [{ file: 'b.xmi', range, message: 'Also here.' }];
    assert.deepEqual(joined(formatText(report(problem({ relatedInformation: related })), PLAIN)).split('\n'), [
      `${join('m/a.xmi')}:3:5: error: No such thing. [unknown-feature]`,
      '    3 | <a foo="1"/>',
      '      |    ^^^',
      '  see b.xmi:3:5: Also here.',
      '',
      'Checked 1,200 documents and 1 reference: 1 error in 1 file.',
      '',
    ]);
  });

  it('does not pass off the places that JSON lists as all that there are', () => {
    const relatedInformation = Array(10).fill({ file: 'b.xmi', range, message: 'Also here.' });
    const shared = problem({ message: '577 more references have this cause.', relatedInformation });
    assert.match(joined(formatText(report(shared), PLAIN)), /Also here\.\n {2}--format json lists the next 7 places\n/);
  });

  it('names files as the reader can open them', () => {
    assert.match(joined(formatText(report(problem()), { ...PLAIN, cwd: join(root, 'm') })), /^a\.xmi:/);
    const fromElsewhere = joined(formatText(report(problem()), { ...PLAIN, cwd: resolve('/other') }));
    assert.equal(fromElsewhere.split(':3:5:')[0], join(root, 'm/a.xmi'));
  });

  it('has colour only on a terminal without NO_COLOR', () => {
    const isColoured = (isTTY, env) =>
      joined(formatText(report(problem()), textOptionsFor({ isTTY }, env))).includes('\x1b[');
    assert.deepEqual(
      [isColoured(true, {}), isColoured(true, { NO_COLOR: '1' }), isColoured(false, {})],
      [true, false, false],
    );
  });

  it('marks the right columns after tabs, wide, combining and escaped characters', () => {
    const layout = layOutExcerpt({ before: 'a\t模型😀e\u0301\x1b', marked: '名x', after: '' }, 80);
    assert.deepEqual(layout, { line: 'a    模型😀e\u0301\\u001b名x', markColumn: 1 + 4 + 4 + 2 + 1 + 6, markWidth: 3 });
  });

  it('keeps the mark in view on a line of any length', () => {
    const length = fc.nat(200);
    const holds = (before, marked, after) => {
      const excerpt = { before: 'b'.repeat(before), marked: 'M'.repeat(marked + 1), after: 'a'.repeat(after) };
      const { line, markColumn, markWidth } = layOutExcerpt(excerpt, 60);
      assert.ok(line.length <= 60, line);
      assert.match(line.slice(markColumn, markColumn + markWidth), /^M+…?$/);
      assert.doesNotMatch(line.slice(0, markColumn) + line.slice(markColumn + markWidth), /M/);
    };
    fc.assert(fc.property(length, length, length, holds), { seed: 1 });
  });
});

describe("a model's text in a report", () => {
  const text = '::error::x\r\n::stop-commands::y \x1b[2J\x9b\u202e ##[error] ##vso[task] 100% {0} [a](1)';
  const excerpt = { before: `${text}#`, marked: '#[x]', after: text };
  const hostile = report(
    problem({ file: text, message: text, excerpt, relatedInformation: [{ file: text, range, message: text }] }),
  );
  const outputs = {
    text: () => formatText(hostile, { ...PLAIN, columns: 400 }),
    json: () => formatJson(hostile),
    sarif: () => formatSarif(hostile),
    github: () => formatGithub(hostile, ''),
  };
  for (const [name, format] of Object.entries(outputs)) {
    it(`stays text in ${name}`, () => {
      const output = joined(format());
      assert.doesNotMatch(output.replaceAll('\n', ''), /[\p{Cc}\u202e]|##(vso)?\[/u);
      assert.equal(output.match(/^\s*::/gm)?.length ?? 0, name === 'github' ? 1 : 0);
    });
  }

  it('is unchanged for a reader of JSON', () => {
    const [{ file, message }] = JSON.parse(joined(outputs.json())).diagnostics;
    assert.deepEqual([file, message], [text, text]);
  });
});

describe('the github format', () => {
  it('escapes properties and data, and names files from the checkout', () => {
    const [line] = formatGithub(report(problem({ file: 'a,b:%.xmi', message: '5%,\n:', severity: 'info' })), '/');
    assert.equal(
      line,
      '::notice file=ws/a%2Cb%3A%25.xmi,line=3,endLine=3,col=5,endColumn=8,title=unknown-feature::5%25,%0A:\n',
    );
  });
});

describe('the sarif format', () => {
  const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
  const ajv = new Ajv({ schemaId: 'auto', format: 'full', validateSchema: false, logger: false });
  const validate = ajv.compile(schema);
  const related = [{ file: 'b.xmi', range, message: 'Here.' }];
  const problems = [
    problem({ file: 'a b/#é%[1].xmi', message: 'Use {0} or [x](1) \\', relatedInformation: [...related, ...related] }),
    problem({ severity: 'info', code: 'internal-error' }),
    problem({ severity: 'info', code: 'internal-error' }),
  ];
  const log = JSON.parse(joined(formatSarif(report(...problems))));
  const [{ results, tool }] = log.runs;

  it('is valid by the official schema, with and without results', () => {
    assert.ok(validate(log), ajv.errorsText(validate.errors));
    assert.ok(validate(JSON.parse(joined(formatSarif(report())))));
    assert.ok(!validate({ ...log, runs: [{ tool, results: [{ ...results[0], level: 'info' }] }] }));
  });

  it('escapes URIs and messages', () => {
    assert.equal(results[0].locations[0].physicalLocation.artifactLocation.uri, 'a%20b/%23%C3%A9%25%5B1%5D.xmi');
    assert.equal(results[0].message.text, 'Use {{0}} or \\[x\\](1) \\\\');
  });

  it('has a rule and a fingerprint of its own for each result', () => {
    for (const { ruleId, ruleIndex } of results) assert.equal(tool.driver.rules[ruleIndex].id, ruleId);
    assert.equal(new Set(results.map(({ partialFingerprints }) => partialFingerprints['anchor/v1'])).size, 3);
  });
});
