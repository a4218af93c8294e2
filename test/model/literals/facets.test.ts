import assert from 'node:assert/strict';
import { defaultLiteralProblem, facetProblem, isEnumBased } from '../../../server/src/model/literals/index.js';
import type { EDataType } from '../../../server/src/model/metamodel.js';
import { builtin, Metamodel } from './data-types.js';

const shop = new Metamodel();
const size = shop.eEnum('Size', { small: 'small', big: 'big' });
const percent = shop.dataType('Percent', { baseType: 'Int', minExclusive: '0', maxInclusive: '100' });
const derive = (metaData: Record<string, string>, instanceClassName?: string) =>
  shop.dataType('T', metaData, { instanceClassName });

function refuses(type: EDataType, sound: string[], unsound: string[], problem = facetProblem) {
  assert.deepEqual(
    [...sound, ...unsound].filter((literal) => problem(type, literal)),
    unsound,
  );
}

describe('facetProblem', () => {
  it("checks XMLType's ranges, names, lists and kinds of date", () => {
    refuses(builtin('UnsignedByteObject'), ['0', '255'], ['256', '-1']);
    refuses(builtin('UnsignedLong'), ['18446744073709551615'], ['18446744073709551616']);
    refuses(builtin('ID'), [' a '], ['', '1', 'a:b']);
    refuses(builtin('NMTOKENS'), ['a 1'], ['', 'a !']);
    refuses(builtin('Date'), ['2024-12-31'], ['2024', '2024-12-31T00:00:00']);
  });

  it('leaves a literal that does not load to literalProblem', () => {
    assert.equal(facetProblem(builtin('UnsignedByte'), 'x'), undefined);
  });

  it('checks bounds, of which the nearest counts', () => {
    refuses(percent, ['1', ' 100 '], ['0', '101', 'x']);
    refuses(derive({ baseType: 'Percent', maxExclusive: '10' }), ['9'], ['0', '10']);
    refuses(derive({ baseType: 'Decimal', maxInclusive: '0.3' }), ['0.30', '-1e999'], ['0.30000000000000001', '1e999']);
    assert.equal(facetProblem(percent, '0'), "'0' is not a value of Percent. Write more than '0'.");
  });

  it('accepts dates and durations that have no order against the bound', () => {
    const noon = derive({ baseType: 'DateTime', minInclusive: '2024-01-01T12:00:00Z' });
    refuses(noon, ['2024-01-01T11:00:00-01:00', '2024-01-01T11:00:00'], ['2024-01-01T12:00:00+01:00']);
    refuses(derive({ baseType: 'Duration', maxInclusive: 'P1M' }), ['P27D', 'P30D'], ['P32D', 'P1Y']);
  });

  it('compares an enumeration by value', () => {
    refuses(derive({ baseType: 'Token', enumeration: 'a%20b 5%25' }), [' a  b', '5%'], ['a']);
    refuses(derive({ baseType: 'Int', enumeration: '1 2' }), ['+01'], ['3']);
  });

  it('wants one pattern of each type in the lineage', () => {
    refuses(derive({ baseType: 'NCName', pattern: 'a.* b.*' }), ['a1', 'b'], ['c', 'a:']);
  });

  it('measures characters, bytes and items', () => {
    refuses(derive({ baseType: 'Token', minLength: '2', maxLength: '3' }), [' ab ', 'a  b'], ['a', 'abcd']);
    refuses(derive({ baseType: 'HexBinary', length: '1' }), ['0A'], ['', '0A0B']);
    refuses(derive({ baseType: 'Base64Binary', length: '2' }), ['QUI='], ['QQ==', 'QUJD']);
    refuses(derive({ baseType: 'NMTOKENS', maxLength: '2' }), ['abc def'], ['a b c']);
  });

  it('counts digits', () => {
    refuses(
      derive({ baseType: 'Decimal', totalDigits: '3', fractionDigits: '1' }),
      ['012.5', '-999'],
      ['1234', '1e3', '0.25'],
    );
  });

  it('checks lists and unions', () => {
    refuses(derive({ itemType: 'Percent' }), ['', '1\n2'], ['1 0']);
    refuses(derive({ memberTypes: 'Percent Size' }), ['1', 'big'], ['0', 'huge']);
  });

  it('accepts what it cannot see', () => {
    refuses(derive({ memberTypes: 'Percent Absent' }), ['huge'], []);
    refuses(derive({ baseType: 'Absent', maxLength: '1' }, 'java.lang.String'), [' a '], []);
    refuses(derive({ minInclusive: '0' }, 'int'), ['*', '0'], ['-1']);
    refuses(derive({ baseType: 'Int', maxInclusive: 'ten', totalDigits: '' }), ['11'], []);
  });

  it('ends on types that are made of themselves', () => {
    refuses(shop.dataType('Ring', { baseType: 'Ring' }), ['a'], []);
    refuses(shop.dataType('Nest', { itemType: 'Nest' }), ['a b'], []);
    refuses(shop.dataType('Fork', { memberTypes: 'Fork Fork' }), ['a'], []);
  });
});

describe('defaultLiteralProblem', () => {
  it("wants a literal that loads and validates for enums and for types made of EMF's", () => {
    refuses(builtin('EInt'), ['1'], ['', 'x'], defaultLiteralProblem);
    refuses(percent, ['1'], ['0', 'x'], defaultLiteralProblem);
    refuses(derive({ baseType: 'Size' }), ['big'], ['huge'], defaultLiteralProblem);
    assert.deepEqual([size, derive({ baseType: 'Size' }), percent].map(isEnumBased), [true, true, false]);
  });

  it('holds other types to their facets alone', () => {
    refuses(derive({ minInclusive: '3' }, 'int'), ['3', 'x'], ['1'], defaultLiteralProblem);
    refuses(derive({ itemType: 'Size' }), ['huge'], [], defaultLiteralProblem);
  });

  it("allows none for EMF's types that are not serializable", () => {
    refuses(builtin('EFeatureMapEntry'), [], ['x'], defaultLiteralProblem);
    refuses(shop.dataType('Handle', {}, { serializable: false }), ['x'], [], defaultLiteralProblem);
  });
});
