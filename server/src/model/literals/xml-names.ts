// The characters of XML names, as the insides of a character class for the `u` flag.
const LETTERS = String.raw`A-Z_a-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}`;
const MARKS = String.raw`\u0300-\u036f\u00b7\u203f\u2040.0-9\-`;

export const NAME_START = `:${LETTERS}`;
export const NAME_PART = `${MARKS}${NAME_START}`;

const NC_NAME = `[${LETTERS}][${MARKS}${LETTERS}]*`;

/** EMF lets the prefix before a colon be empty. */
export const QUALIFIED_NAME = new RegExp(`^(?:(?:${NC_NAME})?:)?${NC_NAME}$`, 'u');
