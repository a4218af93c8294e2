import type { LspFeature } from './feature.js';

export const watching: LspFeature = { start: () => ({}) };
