const START = String.raw`\p{L}\p{Nl}\p{Sc}\p{Pc}`;
const IDENTIFIER = String.raw`[${START}][${START}\p{Nd}\p{Mc}\p{Mn}\p{Cf}]*`;
/** Stands for a list of type arguments that was found to be well-formed. XML text cannot hold it. */
const CHECKED = '\uffff';
const TYPE = String.raw`${IDENTIFIER}(?:\.${IDENTIFIER})*${CHECKED}?(?:\[\])*`;
const ARGUMENT = String.raw`(?:\?|(?:\? (?:extends|super) )?${TYPE})`;

// Patterns with Unicode classes take long to build, so plain names go by these and the others are built on demand.
const PLAIN_IDENTIFIER = /^[a-z_]\w*$/i;
const PLAIN_TYPE = /^[a-z_][\w$]*(?:\.[a-z_][\w$]*)*$/i;

export const PRIMITIVES: ReadonlySet<string | undefined> = new Set(
  'boolean byte char double float int long short'.split(' '),
);

/** As Java has it, but without `$`, which EMF keeps for nested classes. */
export function isJavaIdentifier(name: string): boolean {
  return PLAIN_IDENTIFIER.test(name) || (!name.includes('$') && new RegExp(`^${IDENTIFIER}$`, 'u').test(name));
}

/** EMF takes only the spelling that it would print: one space after a comma and around `extends` and `super`. */
export function isJavaTypeName(name: string): boolean {
  if (PLAIN_TYPE.test(name)) return true;
  const innermost = new RegExp(`<${ARGUMENT}(?:, ${ARGUMENT})*>`, 'gu');
  let rest = name;
  for (let before = ''; rest !== before; rest = rest.replace(innermost, CHECKED)) before = rest;
  return new RegExp(`^${TYPE}$`, 'u').test(rest);
}
