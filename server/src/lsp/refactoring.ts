import type { LspFeature } from './feature.js';

export const refactoring: LspFeature = { start: () => ({}) };
