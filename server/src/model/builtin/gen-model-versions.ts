// Three enums of GenModel gain a literal with each release of Java, EMF or Eclipse.
import { GEN_MODEL_NS } from '../metamodel.js';
import type { LiteralDeclaration } from './declaration.js';

/** By the enum's key, the form of the literals that releases later than ours will add. */
export const LATER_VERSIONS: ReadonlyMap<string, RegExp> = new Map([
  [`${GEN_MODEL_NS}#GenJDKLevel`, /^[2-9]\d\.0$/],
  [`${GEN_MODEL_NS}#GenRuntimeVersion`, /^(2\.[1-9]\d{1,2}|[3-9]\.\d{1,2})$/],
  [`${GEN_MODEL_NS}#GenEclipsePlatformVersion`, /^20[2-9]\d-(03|06|09|12)$/],
]);

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function jdkLevels(): LiteralDeclaration[] {
  return [['JDK14', '1.4'], ...range(5, 27).map((major) => [`JDK${major}0`, `${major}.0`] as const)];
}

export function runtimeVersions(): LiteralDeclaration[] {
  return range(2, 47).map((minor) => [`EMF2${minor}`, `2.${minor}`]);
}

export function platformVersions(): LiteralDeclaration[] {
  const quarterly = range(2018, 2026)
    .flatMap((year) => ['03', '06', '09', '12'].map((month) => `${year}-${month}`))
    .filter((date) => date >= '2018-09' && date <= '2026-09')
    .map((date) => [`Eclipse_${date.replace('-', '_')}`, date] as const);
  return ['Juno', 'Kepler', 'Luna', 'Mars', 'Neon', 'Oxygen', 'Photon', ...quarterly];
}
