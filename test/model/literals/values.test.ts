import assert from 'node:assert/strict';
import fc from 'fast-check';
import { builtinPackage, ecoreClass } from '../../../server/src/model/builtin/index.js';
import { defaultValue, parseLiteral, printLiteral } from '../../../server/src/model/literals/index.js';
import { GEN_MODEL_NS, type EClass } from '../../../server/src/model/metamodel.js';
import { builtin } from './data-types.js';

describe('data values', () => {
  for (const [type, literal, value, printed] of [
    ['EBoolean', 'TRUE', true, 'true'],
    ['EInt', '-0', 0, '0'],
    ['EInt', '١٢', 12, '12'],
    ['EInt', 'many', 'many', 'many'],
    ['ELong', '+9007199254740993', 9007199254740993n, '9007199254740993'],
    ['EDouble', '3', 3, '3.0'],
    ['EDouble', '-0', -0, '-0.0'],
    ['EDouble', '10000000', 1e7, '1.0E7'],
    ['EDouble', '0.00025', 0.00025, '2.5E-4'],
    ['EDouble', '0x1.8p1', 3, '3.0'],
    ['EDouble', 'wide', 'wide', 'wide'],
    ['EFloat', '0.1f', 0.1, '0.1'],
    ['EFloat', '16777217', 16777216, '1.6777216E7'],
    ['Float', '-INF', -Infinity, '-INF'],
    ['EChar', '97', 'a', '97'],
    ['EBigDecimal', '1.10', '1.10', '1.10'],
    ['EString', ' a ', ' a ', ' a '],
  ] as const) {
    it(`parses and prints the ${type} '${literal}'`, () => {
      assert.equal(parseLiteral(builtin(type), literal), value);
      assert.equal(printLiteral(builtin(type), value), printed);
    });
  }

  it('reads back every double that it prints', () => {
    const type = builtin('EDouble');
    fc.assert(
      fc.property(fc.double(), (value) => Object.is(parseLiteral(type, printLiteral(type, value)), value)),
      { seed: 1 },
    );
  });

  it('gives the declared default, else that of the type', () => {
    const of = (eClass: EClass, names: string[]) =>
      names.map((name) => defaultValue(eClass.getEStructuralFeature(name)!));
    assert.deepEqual(
      of(ecoreClass('EReference'), ['upperBound', 'lowerBound', 'unique', 'containment', 'name', 'eType']),
      [1, 0, true, false, undefined, undefined],
    );
    const genModel = builtinPackage(GEN_MODEL_NS)!.getEClassifier('GenModel') as EClass;
    assert.deepEqual(of(genModel, ['complianceLevel', 'codeStyle']), ['1.4', undefined]);
  });
});
