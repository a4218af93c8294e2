import type { LspFeature } from './feature.js';

export const generation: LspFeature = { start: () => ({}) };
