// Most runs need none of these. Only a CommonJS `require` is at once late, synchronous and seen by a bundler.
/* eslint-disable @typescript-eslint/no-require-imports */
export = {
  iconv: (): typeof import('iconv-lite') => require('iconv-lite'),
  fflate: (): typeof import('fflate') => require('fflate'),
  diff: (): typeof import('diff') => require('diff'),
  picomatch: (): typeof import('picomatch') => require('picomatch'),
  tinyglobby: (): typeof import('tinyglobby') => require('tinyglobby'),
  viz: (): typeof import('@viz-js/viz') => require('@viz-js/viz'),
  crypto: (): typeof import('node:crypto') => require('node:crypto'),
  zlib: (): typeof import('node:zlib') => require('node:zlib'),
  workerThreads: (): typeof import('node:worker_threads') => require('node:worker_threads'),
};
