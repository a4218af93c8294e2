import type { EObject } from '../../model/e-object.js';
import { docComment, documentationLines, fileText, GENERATED_NOTICE } from '../source-text.js';

/** One Java file and its imports. A simple name goes to the first type that asks, and its namesakes stay qualified. */
export class CompilationUnit {
  /** The qualified name that each simple name stands for. A type parameter has none. */
  readonly #owners = new Map<string, string | undefined>();

  /** `neighbours` are the simple names of the package's types, which need no import and hide those of `java.lang`. */
  constructor(
    private readonly packageName: string,
    private readonly neighbours: ReadonlySet<string>,
  ) {}

  isTaken(simpleName: string): boolean {
    return this.neighbours.has(simpleName) || this.#owners.has(simpleName);
  }

  reserve(typeParameter: string): void {
    this.#owners.set(typeParameter, undefined);
  }

  /** How this file writes a type. A nested one is given as `java.util.Map$Entry`. */
  use(binaryName: string): string {
    if (this.#isNeighbour(binaryName)) return binaryName.slice(this.packageName.length + 1);
    const [outer, ...nested] = binaryName.split(/(?<=[^.$])\$(?=[^.$])/);
    const simpleName = outer.slice(outer.lastIndexOf('.') + 1);
    if (outer !== simpleName && !this.isTaken(simpleName)) this.#owners.set(simpleName, outer);
    return [this.#owners.get(simpleName) === outer ? simpleName : outer, ...nested].join('.');
  }

  text(declaration: readonly string[]): string {
    const imports = [...this.#owners]
      .filter(([name, type]) => type && type !== `java.lang.${name}` && type !== `${this.packageName}.${name}`)
      .map(([, type]) => `import ${type};`);
    return fileText([[`// ${GENERATED_NOTICE}`, `package ${this.packageName};`], imports.sort(), declaration]);
  }

  #isNeighbour(name: string): boolean {
    return name.startsWith(`${this.packageName}.`) && this.neighbours.has(name.slice(this.packageName.length + 1));
  }
}

/** Java reads a backslash and `u` as an escape even in a comment. */
export function javadoc(element: EObject): string[] {
  return docComment(documentationLines(element), (line) => line.replaceAll('*/', '*&#47;').replaceAll('\\u', '&#92;u'));
}
