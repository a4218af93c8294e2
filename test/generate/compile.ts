import { fileURLToPath } from 'node:url';
import ts from 'typescript';

/** What `tsc --strict` says of the files. With `withLibrary`, they may import our sources by the package's name. */
export function typeErrors(files: string[], withLibrary = false): string[] {
  const at = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
  const library = { paths: { 'emf-language-server': [at('server/src/index.ts')] }, types: ['node'] };
  const program = ts.createProgram(files, {
    strict: true,
    noEmit: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    lib: ['lib.es2023.d.ts', 'lib.es2024.string.d.ts'],
    module: ts.ModuleKind.NodeNext,
    types: [],
    typeRoots: [at('node_modules/@types')],
    ...(withLibrary ? library : { declaration: true }),
  });
  return files.flatMap((path) => {
    const file = program.getSourceFile(path);
    const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    return found.map(({ start, messageText }) => {
      const { line } = file.getLineAndCharacterOfPosition(start ?? 0);
      return `${path}:${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });
  });
}
