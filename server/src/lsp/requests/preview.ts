import * as v from 'valibot';
import type { Preview, PreviewRequest } from '../../features/preview.js';
import { encode, type Encoded } from '../encoded.js';
import type { LspFeature } from '../feature.js';
import type { Task } from '../task.js';
import { argumentOf } from './arguments.js';
import type { Context } from './context.js';

const PREVIEW = v.object({
  uri: v.string(),
  picture: v.optional(v.string()),
  position: v.optional(v.object({ line: v.number(), character: v.number() })),
  isOfObject: v.optional(v.boolean()),
});

export const DRAW: Task<PreviewRequest, Encoded<Preview>> = {
  name: 'draw',
  title: 'Drawing',
  kind: 'draws',
  run: async ({ service }, request) => encode(await service.preview(request)),
};

export const preview: LspFeature<Context> = {
  commands: {
    'emf.preview': ({ background }, args, options) => background.run(DRAW, argumentOf(PREVIEW, args), options),
  },
};
