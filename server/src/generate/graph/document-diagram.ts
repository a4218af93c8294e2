import { isBuiltin } from '../../resource/builtin-documents.js';
import type { URI } from '../../uri/uri.js';
import type { Workspace } from '../../workspace/workspace.js';
import { Pacer } from '../../base/pacer.js';
import type { Diagram, DiagramEdge, DiagramNode } from './diagram.js';

/** The documents, all that they lead to, and an edge wherever one refers to another. Built-in packages are left out. */
export async function documentDiagram(
  workspace: Workspace,
  uris: readonly URI[],
  signal?: AbortSignal,
): Promise<Diagram> {
  const reached = new Map<string, { uri: URI; node: DiagramNode }>();
  const nodeOf = (uri: URI, isOutside = false, label = workspace.displayName(uri)): DiagramNode => {
    const key = isOutside ? `?${label}` : uri.toString();
    const entry = reached.get(key) ?? { uri, node: { kind: 'document', key, label, isOutside } };
    reached.set(key, entry);
    return entry.node;
  };
  for (const uri of uris) nodeOf(uri);

  const edges: DiagramEdge[] = [];
  const pacer = new Pacer(signal);
  for (const { uri, node: from } of reached.values()) {
    if (from.isOutside || !workspace.isModel(uri)) continue;
    const targets = new Set<DiagramNode>();
    workspace.visit(uri, (document) => {
      for (const part of new Set(document.references.map((reference) => document.documentPartOf(reference)))) {
        if (part === '') continue;
        const { kind, uri: target } = document.links.locate(part);
        if (kind === 'malformed') targets.add(nodeOf(target, true, part));
        else if (!isBuiltin(target)) targets.add(nodeOf(target, kind !== 'found'));
      }
    });
    targets.delete(from);
    for (const { key } of targets)
      edges.push({ kind: 'reference', key: `${from.key} ${key}`, from: from.key, to: key });
    await pacer.pace();
  }
  return { kind: 'documents', flow: 'right', nodes: [...reached.values()].map(({ node }) => node), edges };
}
