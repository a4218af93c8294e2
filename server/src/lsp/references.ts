import type { LspFeature } from './feature.js';

export const references: LspFeature = { start: () => ({}) };
