import assert from 'node:assert/strict';
import { URIMap } from '../../server/src/uri/uri-map.js';
import { URI } from '../../server/src/uri/uri.js';

const uri = (text: string) => URI.createURI(text);

function mapOf(mappings: Record<string, string>, parent?: URIMap) {
  const map = new URIMap(parent);
  for (const [from, to] of Object.entries(mappings)) map.set(uri(from), uri(to));
  return map;
}

const lookup = (map: URIMap, text: string) => map.lookup(uri(text))?.result.toString();

describe('URIMap', () => {
  it('prefers an instance, then the longest folder', () => {
    const map = mapOf({ 'x:/': 'root:/', 'x:/a/b/': 'deep:/', 'x:/a/': 'shallow:/', 'x:/a/b/c': 'one:/c' });
    assert.deepEqual(
      ['x:/a/b/c', 'x:/a/b/d', 'x:/a/bd', 'x:/e', 'y:/a'].map((text) => lookup(map, text)),
      ['one:/c', 'deep:/d', 'shallow:/bd', 'root:/e', undefined],
    );
    assert.equal(String(map.lookup(uri('x:/a/e'))?.from), 'x:/a/');
  });

  it('maps a folder only when both sides end with a slash', () => {
    const map = mapOf({ 'x:/a/': 'y:/file', 'x:/b': 'y:/folder/' });
    assert.deepEqual(
      ['x:/a/', 'x:/a/c', 'x:/b/c'].map((text) => lookup(map, text)),
      ['y:/file', undefined, undefined],
    );
  });

  it('carries the query and the fragment over', () => {
    const map = mapOf({ 'x:/a': 'y:/b', 'x:/f/': 'y:/g/', 'urn:p': 'y:/p#/1' });
    assert.deepEqual(
      ['x:/a?q#f', 'x:/f/a?q#f', 'urn:p', 'urn:p#//A'].map((text) => lookup(map, text)),
      ['y:/b?q#f', 'y:/g/a?q#f', 'y:/p#/1', 'y:/p#//A'],
    );
  });

  it('takes one step only', () => {
    assert.equal(lookup(mapOf({ 'x:/': 'y:/', 'y:/': 'x:/' }), 'x:/a'), 'y:/a');
  });

  it('asks its parent last', () => {
    const map = mapOf({ 'x:/': 'local:/' }, mapOf({ 'x:/a': 'global:/a', 'z:/': 'global:/' }));
    assert.deepEqual([lookup(map, 'x:/a'), lookup(map, 'z:/b')], ['local:/a', 'global:/b']);
    assert.deepEqual([...map].map(String), ['x:/,local:/']);
  });

  it('follows changes made after a lookup', () => {
    const map = mapOf({ 'x:/': 'old:/' });
    assert.equal(lookup(map, 'x:/a/b'), 'old:/a/b');
    map.set(uri('x:/a/'), uri('new:/'));
    assert.equal(lookup(map, 'x:/a/b'), 'new:/b');
    assert.equal(String(map.get(uri('x:/a/'))), 'new:/');
    assert.ok(map.delete(uri('x:/a/')));
    assert.equal(lookup(map, 'x:/a/b'), 'old:/a/b');
    map.clear();
    assert.deepEqual([lookup(map, 'x:/a/b'), map.size], [undefined, 0]);
  });
});
