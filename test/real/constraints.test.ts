// Holds the cases of the unit tests, and the examples of the docs, to EMF's validator.
import assert from 'node:assert/strict';
import { ADVISORY_CODES, INSTANCE_CODES, METAMODEL_CODES } from '../../server/src/validation/codes.js';
import { oracle, parseRows } from '../support/shared.js';
import { tempFolder } from '../support/temp-folder.js';
import { CASES } from '../validation/cases.js';
import { diagnoseFiles, EXAMPLES } from '../validation/examples.js';

const INSTANCE_CONSTRAINTS = {
  'missing-feature': 'EOBJECT__EVERY_MULTIPCITY_CONFORMS',
  'too-few-values': 'EOBJECT__EVERY_MULTIPCITY_CONFORMS',
  'too-many-values': 'EOBJECT__EVERY_MULTIPCITY_CONFORMS',
  'facet-violation': 'EOBJECT__EVERY_DATA_VALUE_CONFORMS',
  'duplicate-key': 'EOBJECT__EVERY_KEY_UNIQUE',
  'duplicate-map-entry': 'EOBJECT__EVERY_MAP_ENTRY_UNIQUE',
  'unpaired-opposite': 'EOBJECT__EVERY_BIDIRECTIONAL_REFERENCE_IS_PAIRED',
  'unresolvable-proxy': 'EOBJECT__EVERY_PROXY_RESOLVES',
  'uncontained-object': 'EOBJECT__EVERY_REFERENCE_IS_CONTAINED',
};

/** EMF also misses the derived type of such a feature, which is the same fault. */
const ECHOED = /^(valid-type|consistent-type-(class|data-type)-not-permitted)$/;

// The oracle does not follow containment into another file, and has no generator model package of its own.
const COMPARABLE = EXAMPLES.filter(
  ({ code }) => !['containment-cycle', 'contained-twice', 'stale-genmodel'].includes(code),
);

const MODELS = [
  ...CASES,
  ...COMPARABLE.filter(({ code }) => code in METAMODEL_CODES || code in INSTANCE_CODES).flatMap(
    ({ code, broken, mended }) => [
      { title: `the example of ${code}`, files: broken },
      { title: `the mended example of ${code}`, files: mended },
    ],
  ),
];
const PASSED_OVER = COMPARABLE.filter(({ code }) => code in ADVISORY_CODES);

describe("the constraints, beside EMF's validator", () => {
  let rows: string[][];
  const rowsOf = (kind: string, index: number) =>
    rows.filter((row) => row[0] === kind && row[1].startsWith(`${index}/`));

  before(() => {
    // One run for all, so each gets its own folder and namespaces.
    const files = [...MODELS.map((model) => model.files), ...PASSED_OVER.map(({ broken }) => broken)].flatMap(
      (own, index) =>
        Object.entries(own).map(([name, text]) => [
          `${index}/${name}`,
          text.replaceAll('//example.com/', `//example.com/${index}/`),
        ]),
    );
    rows = parseRows(oracle(['facts', tempFolder(Object.fromEntries(files))]));
  });

  MODELS.forEach(({ title, files }, index) => {
    it(`agree on ${title}`, () => {
      const verdicts = rowsOf('document', index).map((row) => row[2]);
      assert.equal(
        verdicts.filter((verdict) => /^(in)?valid$/.test(verdict)).length,
        Object.keys(files).length,
        verdicts.join(),
      );
      const found = diagnoseFiles(files);
      const ours = found.map(({ code, severity }) =>
        code in INSTANCE_CONSTRAINTS
          ? `error ${INSTANCE_CONSTRAINTS[code]}`
          : `${severity} ${code.toUpperCase().replaceAll('-', '_')}`,
      );
      if (found.some(({ code }) => ECHOED.test(code))) ours.push(`error ${INSTANCE_CONSTRAINTS['missing-feature']}`);
      const theirs = rowsOf('problem', index).map(([, , , severity, constraint]) => `${severity} ${constraint}`);
      assert.deepEqual(new Set(ours), new Set(theirs));
    });
  });

  PASSED_OVER.forEach(({ code }, index) => {
    it(`go further than EMF on ${code}`, () => {
      assert.deepEqual(new Set(rowsOf('document', MODELS.length + index).map((row) => row[2])), new Set(['valid']));
    });
  });
});
