export interface BundleIdentity {
  readonly id: string;
  readonly version: string;
  /** The bundle that this one is a fragment of. */
  readonly host?: string;
}

/** The symbolic name and version in the main section of a `MANIFEST.MF`, if it is a bundle's. */
export function readManifest(text: string): BundleIdentity | undefined {
  // A line that starts with a space continues the one before, and an empty line ends the main section.
  const lines = text.trimStart().replace(/\r\n?/g, '\n');
  const headers = lines.split('\n\n', 1)[0].replaceAll('\n ', '');
  const id = firstClause(/^Bundle-SymbolicName:(.*)/im.exec(headers));
  const version = firstClause(/^Bundle-Version:(.*)/im.exec(headers)) || '0.0.0';
  const host = firstClause(/^Fragment-Host:(.*)/im.exec(headers));
  return id === '' ? undefined : { id, version, ...(host && { host }) };
}

function firstClause(header: RegExpExecArray | null): string {
  return (header?.[1] ?? '').split(';', 1)[0].replaceAll('"', '').trim();
}
