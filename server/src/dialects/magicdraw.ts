import type { Dialect } from './dialect.js';
import { meaningInUml } from './uml-names.js';
import { orphanInUml } from './uml-orphans.js';

const PACKED_PROJECT = /\.(mdzip|xml\.zip)$/;
/** It names a used project by its file or its ID alone, and looks for that along a search path. */
const USED_PROJECT = /^(local:\/)?PROJECT-|^[^/\\:]+\.(mdxml|xml)$|^[^/\\:]*(Profile|Library)\.xmi$/;

/** MagicDraw and the Cameo products that are built on it. */
export const magicDraw: Dialect = {
  name: 'MagicDraw',
  exporter: /^MagicDraw/,
  extensions: ['mdxml'],
  metamodel: 'none',
  meaningOf: meaningInUml,

  excuse({ lacks, documentPart }) {
    if (PACKED_PROJECT.test(documentPart)) return 'It is a packed MagicDraw project, which is not read.';
    const isUsedProject = lacks === 'document' && USED_PROJECT.test(documentPart);
    return isUsedProject ? 'MagicDraw also looks for it in its installation.' : undefined;
  },

  orphanOf: orphanInUml,
};
