// Edits long arrays of numbers in place. Moving them takes a thirtieth of the time that fresh memory would.

/** The buffers that hold one array each, with room to grow. */
const roomy = new WeakSet<ArrayBufferLike>();

export function withSpareRoom(length: number): number {
  return length + (length >> 5) + 1024;
}

/** Puts `count` cells of any value in place of those from `from` to `to`. The given array is spoilt. */
export function resized(cells: Int32Array, from: number, to: number, count: number): Int32Array {
  const length = cells.length - (to - from) + count;
  if (length === cells.length) return cells;
  const { buffer } = cells;
  if (length < cells.length || (roomy.has(buffer) && length * cells.BYTES_PER_ELEMENT <= buffer.byteLength)) {
    const all = new Int32Array(buffer, cells.byteOffset, Math.max(length, cells.length));
    return all.copyWithin(from + count, to, cells.length).subarray(0, length);
  }
  const larger = new Int32Array(withSpareRoom(length));
  roomy.add(larger.buffer);
  larger.set(cells.subarray(0, from));
  larger.set(cells.subarray(to), from + count);
  return larger.subarray(0, length);
}

/** Adds to each cell from `from` on. */
export function addFrom(cells: Int32Array, from: number, amount: number): void {
  if (amount === 0) return;
  for (let at = from; at < cells.length; at++) cells[at] += amount;
}
