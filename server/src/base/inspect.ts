/** The method by which an object tells `console.log` how to show it. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
