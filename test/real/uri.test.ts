import assert from 'node:assert/strict';
import fc from 'fast-check';
import { expectedRows, oracle, parseRows } from '../support/shared.js';
import { call } from '../uri/arbitraries.js';
import { answer } from '../uri/calls.js';
import { faultOf } from './uri-faults.js';

function differences(rows: string[][]) {
  return rows
    .map((row) => ({ call: row.slice(0, -2), emf: row.at(-1), ours: answer(row.slice(0, -2)) }))
    .filter(({ emf, ours }) => emf !== ours);
}

function askEMF(calls: string[][]) {
  const rows = parseRows(oracle(['uri'], calls.map((cells) => cells.join('\t') + '\n').join('')));
  assert.equal(rows.length, calls.length);
  return differences(rows);
}

/**
 * EMF pools URIs by their text, so one call can change the answer to a later one: once the relative path `p:q` has
 * been built, that text no longer parses as a scheme. A difference counts only if it shows in a process of its own.
 */
function confirmedDifferences(calls: string[][]) {
  let suspects = askEMF(calls);
  for (let round = 0; round < 3; round++) suspects = askEMF(suspects.map(({ call }) => call).reverse());
  return suspects.length > 20 ? suspects : suspects.flatMap(({ call }) => askEMF([call]));
}

describe('URI beside EMF', () => {
  it('gives the recorded answers, but for the documented faults of EMF', () => {
    const rows = expectedRows('uri');
    assert.equal(rows.length, 5868);
    assert.deepEqual(
      differences(rows)
        .map(({ call, ours }) => [faultOf(call), ours])
        .sort(),
      [
        ['IPv6 host', '80'],
        ['IPv6 host', '[::1]'],
        ['absolute path is no file', '/'],
        ['absolute path is no file', '/p/model/a.ecore'],
        ['absolute path is no file', 'true'],
        ['absolute path is no file', 'true'],
        ['bytes that are not UTF-8', 'é'],
        ['empty authority in a path', '/w/p/a.ecore'],
        ['empty authority in a path', 'c:/temp/a b.xmi'],
        ['prefix loses its end', 'jar:file:/l/a.jar!/libraries/'],
        ['prefix loses its end', 'platform:/resource/example/'],
      ],
    );
  });

  it('answers generated calls as EMF does', () => {
    const numRuns = Number(process.env.FUZZ_RUNS ?? 20_000);
    const calls = fc.sample(call, { seed: 1, numRuns }).filter((each) => !faultOf(each));
    assert.ok(calls.length > numRuns * 0.8, `only ${calls.length} calls are left to compare`);
    assert.deepEqual(confirmedDifferences(calls), []);
  });
});
