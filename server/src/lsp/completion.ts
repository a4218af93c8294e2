import type { LspFeature } from './feature.js';

export const completion: LspFeature = { start: () => ({}) };
