import * as v from 'valibot';
import type { LspFeature } from '../feature.js';
import { argumentOf } from './arguments.js';
import type { Context } from './context.js';

const PREVIEW = v.object({
  uri: v.string(),
  picture: v.optional(v.string()),
  position: v.optional(v.object({ line: v.number(), character: v.number() })),
  isOfObject: v.optional(v.boolean()),
});

export const preview: LspFeature<Context> = {
  commands: { 'emf.preview': ({ service }, args) => service.preview(argumentOf(PREVIEW, args)) },
};
