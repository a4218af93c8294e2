import { visible } from '../base/wording.js';
import type { EObject } from '../model/e-object.js';
import {
  classifiersOf,
  genericSuperTypesOf,
  genericTypeOf,
  instanceTypeName,
  isEcore,
  isMany,
  isOn,
  keywordOf,
  nameOf,
  packagePath,
  superTypesOf,
  type Type,
} from '../model/ecore-objects.js';
import { escapeMarkdown } from '../base/markdown-text.js';
import type { GeneratorAdapter } from './adapter.js';
import { declaredName, multiplicityOf, typeText } from './type-text.js';
import { classDiagram, classesAndEnumsOf } from './graph/class-diagram.js';
import { mermaidOf } from './graph/mermaid.js';
import { isBuiltinPackage, type Metamodel } from './metamodel.js';
import { identifier } from './names.js';
import { documentationLines, fileText, GENERATED_NOTICE } from './source-text.js';

/** Mermaid draws nothing longer, unless its host allows more. */
const LONGEST_DIAGRAM = 50_000;

const FEATURE_FLAGS = { containment: 'containment', iD: 'ID', derived: 'derived', transient: 'transient' };

/** A Markdown page for each package but the built-in ones. */
export function docsAdapter(metamodel: Metamodel): GeneratorAdapter {
  const pageOf = (ePackage: EObject | undefined): string | undefined =>
    ePackage && metamodel.packages.has(ePackage) && !(isBuiltinPackage(ePackage) && metamodel.isDependency(ePackage))
      ? `${metamodel.fileNameOf(ePackage)}.md`
      : undefined;
  return {
    canGenerate: (object) => pageOf(object) !== undefined,
    generate: (ePackage, { emit }) => emit(pageOf(ePackage) ?? '', new Page(ePackage, metamodel, pageOf).text()),
  };
}

function inline(text: string): string {
  return escapeMarkdown(visible(text).trim());
}

function prose(element: EObject): string[] {
  const lines = documentationLines(element);
  return lines.length > 0 ? [escapeMarkdown(lines.join('\n'))] : [];
}

function description(element: EObject): string {
  return inline(documentationLines(element).join(' '));
}

/** Columns that are empty throughout are left out. */
function table(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  if (rows.length === 0) return [];
  const isUsed = header.map((_, column) => rows.some((row) => row[column]));
  const all = [header, header.map(() => '---'), ...rows];
  return all.map((cells) => `| ${cells.filter((_, column) => isUsed[column]).join(' | ')} |`);
}

/** Headings get ids that differ from host to host, and that ignore case. */
function anchorOf(classifier: EObject): string {
  return identifier(nameOf(classifier));
}

function listed(title: string, items: readonly string[]): string[] {
  return items.length > 0 ? [`- ${title}: ${items.join(', ')}`] : [];
}

function diagramLines(ePackage: EObject): string[] {
  const diagram = classDiagram(classesAndEnumsOf([ePackage]));
  if (diagram.nodes.length === 0) return [];
  const bare = diagram.nodes.map((node) => ({ ...node, sections: [] }));
  const text = [diagram, { ...diagram, nodes: bare }].map(mermaidOf).find(({ length }) => length <= LONGEST_DIAGRAM);
  return text ? ['```mermaid', `${text}\`\`\``] : ['The package is too large for a diagram.'];
}

class Page {
  /** Only those in this package, so that a page is the same for every model that leads to it. */
  readonly #subclasses = new Map<EObject, EObject[]>();

  constructor(
    private readonly ePackage: EObject,
    private readonly metamodel: Metamodel,
    private readonly pageOf: (ePackage: EObject | undefined) => string | undefined,
  ) {
    for (const eClass of classifiersOf(ePackage)) this.#subclasses.set(eClass, []);
    for (const eClass of this.#subclasses.keys())
      for (const superType of superTypesOf(eClass)) this.#subclasses.get(superType)?.push(eClass);
  }

  text(): string {
    const { ePackage } = this;
    const subpackages = ePackage.objects('eSubpackages').map((it) => this.#link(nameOf(it), this.pageOf(it)));
    return fileText([
      [`<!-- ${GENERATED_NOTICE} -->`],
      [`# ${inline(packagePath(ePackage).map(nameOf).join('.'))}`],
      prose(ePackage),
      [`- Namespace: ${inline(ePackage.text('nsURI') ?? 'none')}`, ...listed('Subpackages', subpackages)],
      diagramLines(ePackage),
      ...classifiersOf(ePackage).flatMap((classifier) => this.#section(classifier)),
    ]);
  }

  #section(classifier: EObject): string[][] {
    const instanceType = instanceTypeName(classifier);
    const superTypes = genericSuperTypesOf(classifier).map((type) => this.#type(type));
    const subclasses = this.#subclasses.get(classifier)?.map((head) => this.#type({ head, typeArguments: [] }));
    const rows = (feature: string, cells: (part: EObject) => string[]): string[][] =>
      classifier.objects(feature).map((part) => [inline(declaredName(part)), ...cells(part), description(part)]);
    return [
      [`## <a id="${anchorOf(classifier)}"></a>${inline(declaredName(classifier))}`],
      prose(classifier),
      [
        `- Kind: ${kindOf(classifier)}`,
        ...listed('Java type', instanceType ? [inline(instanceType)] : []),
        ...listed('Extends', superTypes),
        ...listed('Subclasses in this package', subclasses ?? []),
      ],
      table(
        ['Feature', 'Type', 'Multiplicity', 'Notes', 'Description'],
        rows('eStructuralFeatures', (it) => [this.#type(genericTypeOf(it)), multiplicityOf(it), notesOf(it)]),
      ),
      table(
        ['Operation', 'Parameters', 'Returns', 'Description'],
        rows('eOperations', (it) => [this.#parameters(it), this.#typeWithCount(it)]),
      ),
      table(
        ['Literal', 'Value', 'Written as', 'Description'],
        rows('eLiterals', (it) => [inline(String(it.eGet('value'))), inline(it.text('literal') ?? '')]),
      ),
    ];
  }

  #parameters(operation: EObject): string {
    const parameters = operation.objects('eParameters');
    return parameters.map((parameter) => `${inline(nameOf(parameter))}: ${this.#typeWithCount(parameter)}`).join(', ');
  }

  #typeWithCount(element: EObject): string {
    return this.#type(genericTypeOf(element)) + (isMany(element) ? '\\[\\]' : '');
  }

  #type(type: Type | undefined): string {
    const show = (head: EObject): string => {
      const home = this.metamodel.packageOf(head);
      const page = home === this.ePackage ? '' : this.pageOf(home);
      return this.#link(nameOf(head), page === undefined ? undefined : `${page}#${anchorOf(head)}`);
    };
    return type ? typeText(type, show, '\\<') : '';
  }

  #link(text: string, address: string | undefined): string {
    return address === undefined ? inline(text) : `[${inline(text)}](${address})`;
  }
}

function kindOf(classifier: EObject): string {
  if (!isEcore(classifier, 'EClass')) return isEcore(classifier, 'EEnum') ? 'enum' : 'data type';
  return keywordOf(classifier);
}

function notesOf(feature: EObject): string {
  const fallback = feature.text('defaultValueLiteral');
  const notes = [
    ...Object.entries(FEATURE_FLAGS).flatMap(([flag, note]) => (isOn(feature, flag) ? note : [])),
    ...(isOn(feature, 'changeable') ? [] : ['read-only']),
    ...feature.objects('eOpposite').flatMap((opposite) => (opposite.eIsProxy ? [] : `opposite of ${nameOf(opposite)}`)),
    ...(fallback === undefined ? [] : [`default "${fallback}"`]),
  ];
  return inline(notes.join(', '));
}
