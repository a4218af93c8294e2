import type { LspFeature } from './feature.js';

export const quickFixes: LspFeature = { start: () => ({}) };
