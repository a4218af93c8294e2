// The small pieces that messages are made of.

/** Shortens a user's text to one line of a message, in quotes. */
export function quote(text: string): string {
  const line = text.length > 200 ? `${text.slice(0, 200).toWellFormed()}…` : text;
  return `'${line.replace(/[\r\n\t]+/g, ' ')}'`;
}

/** `1 file`, `2,400 files`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}

/** `'a', 'b' and 3 more`, of texts that are ready for a message. */
export function listOf(items: readonly string[]): string {
  const shown = items.length > 5 ? [...items.slice(0, 4), `${items.length - 4} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}` : shown.join('');
}

/** As Java and JavaScript write one UTF-16 unit. */
export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Replaces what would break a line, steer a terminal or turn the text around. */
export function visible(text: string): string {
  return text.replace(/[\t\n\r]+/g, ' ').replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, '\ufffd');
}
