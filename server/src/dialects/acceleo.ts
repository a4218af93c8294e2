import type { Dialect } from './dialect.js';

/** The compiled templates of Acceleo 3. */
export const acceleo: Dialect = {
  name: 'Acceleo',
  namespaces: /^http:\/\/www\.eclipse\.org\/acceleo\/mtl\//,
  extensions: ['emtl'],
  isCompiled: true,
};
