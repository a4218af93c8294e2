// The places where a document names a class, or would have to.
import { EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { Special, type QualifiedName } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import { firstReferenceFrom, type WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import { NONE, type Span } from '../../xml/xml-tree.js';

export interface TypeSite {
  readonly element: number;
  /** Undefined when no class is named. */
  readonly written: string | undefined;
  readonly name: QualifiedName | undefined;
  /** The class that the feature takes. Undefined for a root. */
  readonly expected: EClass | undefined;
  /** Set when the class is that of a reference's target. */
  readonly reference: WrittenReference | undefined;
  write(editor: DocumentEditor, typeName: string): void;
}

/** The site of the class that a diagnostic at this span complains of. */
export function typeSiteAt(document: LoadedDocument, span: Span): TypeSite | undefined {
  const { tree, references } = document;
  const element = tree.elementAt(span.start);
  const { role, scope, feature, problem } = document.shapeOf(element);
  const next = references.at(firstReferenceFrom(references, span.start));
  const site = (
    written: string | undefined,
    holder: EStructuralFeature | undefined,
    reference: WrittenReference | undefined,
    write: TypeSite['write'],
  ): TypeSite => {
    const owner = reference ? document.objectAt(reference.owner) : document.objects.containerOf(element);
    const type = holder && owner?.eClass.getFeatureType(holder);
    const name = written === undefined ? undefined : scope.qualify(written);
    return { element, written, name, expected: type instanceof EClass ? type : undefined, reference, write };
  };

  if (next?.form === 'word' && (next.qualifier ?? next).start === span.start) {
    const written = next.qualifier && tree.decode(next.qualifier.start, next.qualifier.end);
    return document.hasProblemAt(span)
      ? site(written, next.feature, next, (editor, typeName) => editor.setQualifier(next, typeName))
      : undefined;
  }
  if (!problem || !document.hasProblemAt(span)) return undefined;
  const reference =
    role === Role.Reference ? references[firstReferenceFrom(references, tree.start[element])] : undefined;
  const attribute = document.specialAttribute(element, Special.Type);
  if (attribute !== NONE)
    return site(tree.value(attribute), feature, reference, (editor, typeName) => editor.setValue(attribute, typeName));
  if (!feature)
    return site(tree.name(element), feature, reference, (editor, typeName) => editor.renameElement(element, typeName));
  return site(undefined, feature, reference, (editor, typeName) =>
    editor.setAttribute(element, editor.namespaces.typeAttribute, typeName),
  );
}
