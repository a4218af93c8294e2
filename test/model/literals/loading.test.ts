import assert from 'node:assert/strict';
import { canJudge, literalProblem } from '../../../server/src/model/literals/index.js';
import { builtin, Metamodel } from './data-types.js';

const CASES: Record<string, [loads: string[], fails: string[]]> = {
  EBoolean: [
    ['true', 'FALSE'],
    ['', '1', ' true', 'yes'],
  ],
  EByte: [
    ['-128', '127'],
    ['128', '-129'],
  ],
  EInt: [
    ['+1', '007', '-2147483648', '١٢'],
    ['', '*', ' 1', '1.0', '1e3', '0x10', '2147483648', '++1'],
  ],
  ELong: [['9223372036854775807'], ['9223372036854775808', '1L']],
  EBigInteger: [['-18446744073709551616'], ['1.0', '']],
  EBigDecimal: [
    ['1.', '.5', '1E-400'],
    ['.', 'NaN', '1f', ' 1', '1e9999999999'],
  ],
  EDouble: [
    [' 1.5 ', '1f', '0x1.8p1', '-Infinity', 'NaN', '1e400'],
    ['', 'INF', '0x10', '1,5', 'NaNd'],
  ],
  EChar: [['a', 'abc', '70000'], ['']],
  EDate: [
    ['2024-12-31T23:59:00.000+0100', '1-1-1', '2020-13-45x'],
    ['', '2020-1', '31.12.2024'],
  ],
  EByteArray: [
    ['', 'A', '0aFF'],
    ['xy', ' 0A'],
  ],
  EJavaObject: [['ACED000574000161'], ['', 'text']],
  EEList: [[], ['', 'a']],
  Boolean: [[' 1 ', 'false'], ['TRUE']],
  Int: [[' 1\n', '++1'], ['1 2']],
  UnsignedByte: [['256', '-1'], ['32768']],
  Double: [['INF', '+INF', '-INF', 'Infinity'], ['inf']],
  HexBinary: [
    ['', ' 0a '],
    ['A', '0 a'],
  ],
  Base64Binary: [
    ['', 'QQ==', 'Q Q = =', 'QUI='],
    ['QQ', 'QR==', 'QUJ=', '!!!!'],
  ],
  QName: [
    ['a:b', ':a', ' é '],
    ['', 'a:', '1a', 'a:b:c'],
  ],
  Date: [
    ['2020-02-29', '2020', '-0044-03-15Z'],
    ['2021-02-29', '0000-01-01', '20-01-01', ''],
  ],
  Time: [
    ['24:00:00', '23:59:60', '12:00:00.5-14:00'],
    ['24:00:01', '12:00', '12:00:00.', '12:00:00+14:01'],
  ],
  GMonthDay: [['--02-29'], ['--02-30']],
  Duration: [
    ['P1Y2M3DT4H5M6.7S', '-P1D', 'PT.5S'],
    ['P', 'PT', 'P1DT', 'P1M1Y', 'P1.5Y', '+P1Y'],
  ],
  GenJDKLevel: [
    ['1.4', '27.0', '31.0'],
    ['JDK80', '8', '1.8'],
  ],
  GenRuntimeVersion: [
    ['2.2', '2.47', '2.60'],
    ['2.1', 'latest'],
  ],
  GenEclipsePlatformVersion: [
    ['Photon', '2031-06'],
    ['Indigo', '2031-07'],
  ],
};

describe('literalProblem', () => {
  for (const [name, [loads, fails]] of Object.entries(CASES)) {
    it(`reads ${name} as EMF does`, () => {
      assert.deepEqual(
        [...loads, ...fails].filter((literal) => literalProblem(builtin(name), literal)),
        fails,
      );
    });
  }

  it("takes an enum's literals, not their names, and lists them", () => {
    const size = new Metamodel().eEnum('Size', { small: 'small', big: 'very big' });
    assert.equal(literalProblem(size, 'very big'), undefined);
    assert.equal(literalProblem(size, 'big'), "'big' is not a value of Size. Write one of 'small', 'very big'.");
  });

  it('keeps a long or multi-line literal from flooding the message', () => {
    const message = literalProblem(builtin('EByte'), `a\n${'b'.repeat(1000)}`);
    assert.equal(
      message,
      `'a&#10;${'b'.repeat(55)}...' is not a value of EByte. Write a whole number from -128 to 127.`,
    );
  });

  it("leaves a metamodel's own data types to their Java", () => {
    const natural = new Metamodel().dataType('UnlimitedNatural', {}, { instanceClassName: 'int' });
    assert.equal(literalProblem(natural, '*'), undefined);
    assert.deepEqual([natural, builtin('EString'), builtin('EInt')].map(canJudge), [false, false, true]);
  });
});
