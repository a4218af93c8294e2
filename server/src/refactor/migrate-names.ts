// Renames a classifier, a feature or a literal wherever documents spell it other than in a reference to it.
import { memoizeWeakly } from '../base/groups.js';
import type { EObject } from '../model/e-object.js';
import { annotationDetails, EXTENDED_META_DATA, isEcore, typeOf } from '../model/ecore-objects.js';
import { EDataType, EEnum, type ENamedElement } from '../model/metamodel.js';
import { featureNamedBy } from '../resource/xml-names.js';
import { parseStep, printStep, segmentsOf, type KeyValue } from '../resource/fragment/syntax.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { DocumentEditor } from '../resource/write/document-editor.js';
import type { URI } from '../uri/uri.js';
import type { DocumentRecord } from '../workspace/index/document-record.js';
import { identityOf, identityOfDefinition } from '../workspace/index/identities.js';
import { isEcoreFile } from '../workspace/layout/declared-namespaces.js';
import { SLASH } from '../xml/char-codes.js';
import { NONE } from '../xml/xml-tree.js';
import { occurrencesOf, type Declared } from '../query/usages-in-instances.js';
import { bystanderTest, IncomingPaths } from './bystanders.js';
import { metaDataDetailsOf, objectsOfClass, setText } from './metamodel-text.js';
import type { Candidates, Migration } from './migration.js';
import { mentioning, namesOf, referrersOf, unindexedReferrers } from './referrers.js';
import type { RefactoringContext } from './context.js';

const TYPE_DETAILS = ['baseType', 'itemType', 'memberTypes'];
const FEATURE_DETAILS = ['group', 'affiliation'];

/** The index and the new text of each segment that changes. */
type RenamedSteps = readonly (readonly [number, string])[];

export class NameMigration implements Migration {
  readonly #old: string;
  readonly #name: string;
  readonly #declared: Declared;
  readonly #metamodel: URI;
  readonly #metamodelNames: readonly string[];
  /** The name that ExtendedMetaData gives it in XML, if any. */
  readonly #xmlName: string | undefined;
  /** Whether that name comes from an XML Schema. Other tools then rely on it. */
  readonly #keepsXmlName: boolean;
  /** By target document. Thousands of diagram elements share a few paths. */
  readonly #stepsByFragment = memoizeWeakly<LoadedDocument, Map<string, RenamedSteps>>(() => new Map());

  /** For a literal, `old` is what documents hold. */
  constructor(document: LoadedDocument, definition: EObject, old: string, name: string) {
    const isLiteral = isEcore(definition, 'EEnumLiteral');
    const kind = isLiteral ? 'literal' : isEcore(definition, 'EClassifier') ? 'class' : 'feature';
    const identity = identityOfDefinition((isLiteral && definition.eContainer) || definition);
    const classifier = kind === 'class' ? definition : definition.eContainer;
    const ePackage = document.resourceSet.packages.reader.classifierOf(classifier)?.ePackage;
    this.#old = old;
    this.#name = name;
    this.#declared = { kind, identity, literal: old };
    this.#metamodel = document.uri;
    this.#metamodelNames = namesOf(document);
    this.#xmlName = isLiteral ? undefined : annotationDetails(definition, EXTENDED_META_DATA)?.name;
    this.#keepsXmlName = this.#xmlName !== undefined && (this.#xmlName !== old || ePackage?.documentRoot !== undefined);
  }

  expects(_: LoadedDocument, { vocabulary }: DocumentRecord): boolean {
    return vocabulary.has('named', this.#declared.identity);
  }

  async candidates(context: RefactoringContext): Promise<Candidates> {
    const { workspace, records } = context;
    const { kind, identity } = this.#declared;
    const known = workspace.index.documentsUsing('named', identity);
    const near = [
      this.#metamodel,
      ...records.map(({ uri }) => uri).filter((uri) => isEcoreFile(uri.toString())),
      ...referrersOf(context, [this.#metamodel]),
      ...unindexedReferrers(context, this.#metamodelNames),
    ];
    const stepping = kind === 'class' ? [] : this.#withPathsIntoInstances(context);
    const keys = new Set(known.map(String));
    const others = [...near, ...stepping.map(({ uri }) => uri)].filter((uri) => !keys.has(uri.toString()));
    const mentioned = await mentioning(context, others, this.#old);
    if (kind !== 'feature') return { uris: [...known, ...mentioned] };

    const inDoubt = new Set(mentioned.map(String));
    for (const uri of near) inDoubt.delete(uri.toString());
    const isBystander = bystanderTest(context, this.#metamodel);
    const bystanders = stepping.filter((record) => inDoubt.has(record.uri.toString()) && isBystander(record));
    const spared = new Set(bystanders.map(({ uri }) => uri.toString()));
    const paths = new IncomingPaths(bystanders, this.#old);
    await context.visit(paths.targets, (target) => {
      const isRenamed = (path: string): boolean =>
        path.includes(this.#old) && this.#renamedSteps(target, path).length > 0;
      for (const source of paths.sourcesOf(target.uri, isRenamed)) spared.delete(source.toString());
    });
    return { uris: [...known, ...mentioned.filter((uri) => !spared.has(uri.toString()))], bystanders };
  }

  #withPathsIntoInstances({ workspace, records }: RefactoringContext): DocumentRecord[] {
    const { store } = workspace.index.indexer;
    const users = new Set(store.classUsersOf(this.#metamodel).map(({ uri }) => uri.toString()));
    return records.filter(
      ({ uri, links, steppedFeatures }) =>
        steppedFeatures.length > 0 && (users.has(uri.toString()) || links.some(({ target }) => users.has(target))),
    );
  }

  edit(editor: DocumentEditor): void {
    const { kind } = this.#declared;
    if (!this.#keepsXmlName || this.#xmlName !== this.#old) this.#editOccurrences(editor);
    if (kind !== 'class') this.#editSteps(editor);
    if (!editor.document.isMetamodel) return;
    if (kind === 'literal') this.#editDefaults(editor);
    else if (!this.#keepsXmlName) this.#editMetaData(editor);
  }

  #is({ resourceSet }: LoadedDocument, element: ENamedElement | undefined): boolean {
    return element !== undefined && identityOf(resourceSet, element) === this.#declared.identity;
  }

  #editOccurrences(editor: DocumentEditor): void {
    const { document } = editor;
    const { tree } = document;
    const { kind } = this.#declared;
    for (const span of occurrencesOf(document, this.#declared)) {
      const element = tree.elementAt(span.start);
      const written = tree.decodeRecurring(span.start, span.end);
      const prefix = kind === 'literal' ? '' : written.slice(0, written.indexOf(':') + 1);
      if (written !== prefix + this.#old) continue;
      const attribute = span.start < tree.startTagEnd[element] ? tree.attributeAt(element, span.start) : NONE;
      if (span.start !== tree.nameSpan(element).start) editor.replaceIn(attribute, span, prefix + this.#name);
      else if (kind === 'feature' || !document.shapeOf(element).feature)
        editor.renameElement(element, prefix + this.#name);
    }
  }

  /** `@feature` steps, and the names and values of keys. */
  #editSteps(editor: DocumentEditor): void {
    const { document } = editor;
    const { referenceList, tree } = document;
    for (let ordinal = 0; ordinal < referenceList.count; ordinal++) {
      const start = referenceList.fragmentStart(ordinal);
      if (start === NONE || tree.narrowSource.bytes[start] !== SLASH) continue;
      const fragment = tree.decodeRecurring(start, referenceList.end(ordinal));
      if (!fragment.includes('/@') || (this.#declared.kind === 'feature' && !fragment.includes(this.#old))) continue;
      const reference = referenceList.at(ordinal);
      const target = document.links.targetDocumentOf(reference);
      for (const [index, step] of target ? this.#renamedSteps(target, fragment) : [])
        editor.setStep(reference, index, step);
    }
  }

  #renamedSteps(target: LoadedDocument, fragment: string): RenamedSteps {
    const known = this.#stepsByFragment(target);
    let steps = known.get(fragment);
    if (steps) return steps;
    const segments = segmentsOf(fragment) ?? [];
    const reached = target.navigator.walk(segments);
    steps = segments.slice(1, reached.length + 1).flatMap((segment, before) => {
      const step = this.#renamedStep(target, segment, reached[before], reached.at(before + 1));
      return step === undefined ? [] : [[before + 1, step] as const];
    });
    known.set(fragment, steps);
    return steps;
  }

  #renamedStep(document: LoadedDocument, segment: string, container: EObject, child?: EObject): string | undefined {
    const step = parseStep(segment);
    if (step.kind !== 'feature' && step.kind !== 'keys') return undefined;
    const { kind } = this.#declared;
    const nameIn = (object: EObject | undefined, name: string): string =>
      kind === 'feature' && name === this.#old && this.#is(document, object?.feature(name)) ? this.#name : name;
    const literal = (value: string | null): string | null => (value === this.#old ? this.#name : value);
    const valueIn = (name: string, value: KeyValue): KeyValue => {
      if (kind !== 'literal' || !this.#is(document, child?.feature(name)?.eType)) return value;
      return value === null || typeof value === 'string' ? literal(value) : value.map(literal);
    };
    const feature = nameIn(container, step.feature);
    const keys =
      step.kind === 'keys'
        ? [...step.keys].map(([name, value]) => [nameIn(child, name), valueIn(name, value)] as const)
        : [];
    const renamed = printStep(step.kind === 'keys' ? { ...step, feature, keys: new Map(keys) } : { ...step, feature });
    return renamed === printStep(step) ? undefined : renamed;
  }

  #editDefaults(editor: DocumentEditor): void {
    const { document } = editor;
    for (const attribute of objectsOfClass(document, 'EAttribute')) {
      if (attribute.text('defaultValueLiteral') !== this.#old) continue;
      const type = document.resourceSet.packages.reader.classifierOf(typeOf(attribute));
      if (type instanceof EEnum && this.#is(document, type))
        setText(editor, attribute, 'defaultValueLiteral', this.#name);
    }
  }

  #editMetaData(editor: DocumentEditor): void {
    const { document } = editor;
    for (const { owner, entry, key, value } of metaDataDetailsOf(document)) {
      const renamed = value.replace(/\S+/g, (word) => {
        const namespace = word.slice(0, word.lastIndexOf('#') + 1);
        return word === namespace + this.#old && this.#isNamedBy(document, owner, key, word)
          ? namespace + this.#name
          : word;
      });
      if (renamed !== value) setText(editor, entry, 'value', renamed);
    }
  }

  #isNamedBy(document: LoadedDocument, owner: EObject, key: string, word: string): boolean {
    const { packages } = document.resourceSet;
    if (key === 'name') return identityOfDefinition(owner) === this.#declared.identity;
    if (TYPE_DETAILS.includes(key)) {
      const type = packages.reader.classifierOf(owner);
      return type instanceof EDataType && this.#is(document, type.findType?.(word));
    }
    const eClass = FEATURE_DETAILS.includes(key) ? packages.reader.featureOf(owner)?.eContainingClass : undefined;
    const globals = word.includes('#')
      ? packages.find(word.slice(0, word.lastIndexOf('#')), document.uri)?.ePackage.documentRoot
      : undefined;
    return [eClass, eClass && globals].some((each) => each && this.#is(document, featureNamedBy(each, word)));
  }
}
