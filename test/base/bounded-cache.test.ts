import assert from 'node:assert/strict';
import { BoundedCache } from '../../server/src/base/bounded-cache.js';

describe('BoundedCache', () => {
  it('keeps no long key, and starts afresh when it is full', () => {
    const cache = new BoundedCache(2, 3);
    const held = () => ['long', 'a', 'b', 'c'].map((key) => cache.get(key));
    assert.deepEqual([cache.keep('long', 0), cache.keep('a', 1), cache.keep('b', 2)], [0, 1, 2]);
    assert.deepEqual(held(), [undefined, 1, 2, undefined]);
    cache.keep('c', 3);
    assert.deepEqual(held(), [undefined, undefined, undefined, 3]);
  });
});
