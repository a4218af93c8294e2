import { quote } from '../base/wording.js';
import type { EObject } from '../model/e-object.js';
import { Special } from '../resource/load/namespace-scope.js';
import { wordsIn } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { DocumentEditor } from '../resource/write/document-editor.js';
import { declaredPrefix } from '../resource/write/namespaces.js';
import type { URI } from '../uri/uri.js';
import { identityOf, identityOfDefinition } from '../workspace/index/identities.js';
import { PlanRefusal, type DocumentEdit } from './edit-plan.js';
import { metaDataDetailsOf, setText } from './metamodel-text.js';
import type { Candidates, Migration } from './migration.js';
import { editPluginFiles } from './plugin-files.js';
import { mentioning, unindexedReferrers } from './referrers.js';
import type { RefactoringContext } from './context.js';

/** Renames a namespace in the documents and registrations for which it means this very package. */
export class NamespaceMigration implements Migration {
  readonly #old: string;
  readonly #nsURI: string;
  readonly #metamodel: URI;
  readonly #identity: string;

  constructor(document: LoadedDocument, ePackage: EObject, old: string, nsURI: string) {
    this.#old = old;
    this.#nsURI = nsURI;
    this.#metamodel = document.uri;
    this.#identity = identityOfDefinition(ePackage);
  }

  expects({ binding }: LoadedDocument): boolean {
    return binding.types.packages.has(this.#old);
  }

  /** A declaration that nothing uses is in no index. */
  async candidates(context: RefactoringContext): Promise<Candidates> {
    const uris = [...context.records.map(({ uri }) => uri), ...unindexedReferrers(context, [this.#old])];
    return { uris: await mentioning(context, uris, this.#old) };
  }

  edit(editor: DocumentEditor): void {
    const { document } = editor;
    const ePackage = document.binding.types.optionalPackageFor(this.#old);
    if (ePackage && identityOf(document.resourceSet, ePackage) === this.#identity) {
      this.#editDeclarations(editor);
      this.#editMetaData(editor);
    }
    if (!this.#isNamedFrom(document)) return;
    for (const reference of document.references) {
      if (document.documentPartOf(reference) === this.#old) editor.setDocumentPart(reference, this.#nsURI);
    }
  }

  otherEdits({ workspace }: RefactoringContext): DocumentEdit[] {
    if (Object.hasOwn(workspace.configuration.uriMap, this.#old))
      throw new PlanRefusal(`"uriMap" in the configuration maps ${quote(this.#old)}. Take that entry out first.`);
    return editPluginFiles(workspace, '', ({ file, value }) =>
      value === this.#old && this.#isNamedFrom({ uri: file, resourceSet: workspace.resourceSet }) ? this.#nsURI : value,
    );
  }

  #isNamedFrom({ uri, resourceSet }: Pick<LoadedDocument, 'uri' | 'resourceSet'>): boolean {
    return resourceSet.packages.documentOf(this.#old, uri)?.uri.equals(this.#metamodel) ?? false;
  }

  /** `xmlns` attributes, and the first word of each pair in a schema location. */
  #editDeclarations(editor: DocumentEditor): void {
    const { document } = editor;
    const { tree } = document;
    const declares = tree.names.map((name) => declaredPrefix(name) !== undefined);
    const locates = tree.names.map((name) => name.endsWith(':schemaLocation'));
    for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
      const nameId = tree.attributeNameId[attribute];
      if (declares[nameId] && tree.value(attribute) === this.#old) editor.setValue(attribute, this.#nsURI);
      if (
        !locates[nameId] ||
        document.shapeOf(tree.ownerOf(attribute)).scope.special(nameId) !== Special.SchemaLocation
      )
        continue;
      wordsIn(tree.source, tree.valueSpan(attribute)).forEach((word, index) => {
        if (index % 2 === 0 && tree.decode(word.start, word.end) === this.#old)
          editor.replaceIn(attribute, word, this.#nsURI);
      });
    }
  }

  /** A detail holds namespaces alone, after `!##` for an excluded wildcard, or before `#name`. */
  #editMetaData(editor: DocumentEditor): void {
    if (!editor.document.isMetamodel) return;
    for (const { entry, key, value } of metaDataDetailsOf(editor.document)) {
      if (key === 'enumeration' || key === 'pattern') continue;
      const renamed = value.replace(/(?<=^|\s|!##)[^\s#]+/g, (word) => (word === this.#old ? this.#nsURI : word));
      if (renamed !== value) setText(editor, entry, 'value', renamed);
    }
  }
}
