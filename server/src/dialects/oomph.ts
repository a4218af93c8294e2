import { URI } from '../uri/uri.js';
import type { Dialect } from './dialect.js';

/** The set-up models of the Eclipse Installer. */
export const oomph: Dialect = {
  name: 'Oomph',
  namespaces: /^http:\/\/www\.eclipse\.org\/oomph\//,
  libraries: /^(index|catalog|user|user-ext):\/.*\.setup\b|^https?:\/\/.*\/oomph[./].*\/setups\//,
  referenceForm: /^\/\/'[^']+'(\/| |$)/,
  features: { excludedTriggers: { optionalIn: 'SetupTask' } },
  keepsUnknownFeatures: true,

  idInStep: (segment) => (/^'.+'$/.test(segment) ? URI.decode(segment.slice(1, -1)) : undefined),
};
