import { LOAD_CODES, type Severity } from '../resource/diagnostic.js';

/** Every diagnostic code, with its usual severity. */
export const DIAGNOSTIC_CODES: Readonly<Record<string, Severity>> = { ...LOAD_CODES, 'bad-configuration': 'error' };
