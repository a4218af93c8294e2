import type { LspFeature } from './feature.js';

export const reading: LspFeature = { start: () => ({}) };
