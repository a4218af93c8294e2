// The plugin.xml and fragment.xml files of a workspace, as texts to edit.
import { readDocumentText } from '../resource/document-text.js';
import type { TextChange } from '../resource/write/text-change.js';
import { TextStyle } from '../resource/write/text-style.js';
import { URI } from '../uri/uri.js';
import { describedBy, EXTENSION_FILES } from '../workspace/layout/walk.js';
import type { Workspace } from '../workspace/workspace.js';
import { scanXml } from '../xml/scanner.js';
import type { XmlTree } from '../xml/xml-tree.js';
import { editOf, type DocumentEdit } from './edit-plan.js';

export interface PluginAttribute {
  readonly file: URI;
  readonly tree: XmlTree;
  readonly element: number;
  readonly name: string;
  readonly value: string;
}

/** Asks for the new value of each attribute in the files that hold the text `mentioning`. */
export function editPluginFiles(
  workspace: Workspace,
  mentioning: string,
  revise: (attribute: PluginAttribute) => string,
): DocumentEdit[] {
  const paths = workspace.layout.files.filter((path) => EXTENSION_FILES.includes(describedBy(path)?.descriptor ?? ''));
  return paths.flatMap((path) => {
    const file = URI.createFileURI(path);
    const { text, format, problem } = readDocumentText(workspace.uriConverter, file);
    if (!text.includes(mentioning)) return [];
    const tree = scanXml(text);
    const style = new TextStyle(format, tree);
    const changes: TextChange[] = [];
    for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
      const value = tree.value(attribute).trim();
      const revised = revise({
        file,
        tree,
        element: tree.ownerOf(attribute),
        name: tree.attributeName(attribute),
        value,
      });
      if (revised === value) continue;
      const span = tree.valueSpan(attribute);
      changes.push({ ...span, text: style.attributeValue(revised, text[span.start - 1]) });
    }
    return editOf({ uri: file, format, tree, damage: problem ? [problem] : tree.problems }, changes);
  });
}
