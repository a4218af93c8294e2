// Apart from the code that serves them, so that listing them costs no start-up time.

export const TARGETS = ['typescript', 'java', 'edit', 'docs'] as const;
export type Target = (typeof TARGETS)[number];

export const GRAPH_KINDS = ['classes', 'documents'] as const;
export type GraphKind = (typeof GRAPH_KINDS)[number];

export const GRAPH_FORMATS = ['mermaid', 'dot'] as const;
export type GraphFormat = (typeof GRAPH_FORMATS)[number];

export function isMetamodelFile(name: string): boolean {
  return /\.(?:ecore|genmodel)$/i.test(name);
}
