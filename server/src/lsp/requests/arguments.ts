import * as v from 'valibot';
import { ErrorCodes, ResponseError } from 'vscode-languageserver/node';

export const INDEX = v.pipe(v.number(), v.integer(), v.minValue(0));
export const POSITION = v.object({ line: INDEX, character: INDEX });

/** A command's one argument, checked. */
export function argumentOf<Schema extends v.GenericSchema>(
  schema: Schema,
  args: readonly unknown[],
): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, args[0]);
  if (success) return output;
  const message = `Bad ${v.getDotPath(issues[0]) ?? 'argument'}. ${issues[0].message}.`;
  throw new ResponseError(ErrorCodes.InvalidParams, message);
}
