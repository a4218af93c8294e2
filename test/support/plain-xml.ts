import { SaxesParser } from 'saxes';

export interface PlainElement {
  readonly name: string;
  readonly attributes: Record<string, string>;
  readonly children: PlainElement[];
  /** The element's own character data, untrimmed. */
  text: string;
}

/** The root as another parser than ours reads it; undefined when the text is not well-formed. */
export function readPlainXml(text: string): PlainElement | undefined {
  const document: PlainElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  const addText = (data: string): void => {
    open[open.length - 1].text += data;
  };
  const parser = new SaxesParser({ position: false, xmlns: false });
  parser.on('opentag', ({ name, attributes }) => {
    const element: PlainElement = { name, attributes: { ...attributes }, children: [], text: '' };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    parser.write(text).close();
  } catch {
    return undefined;
  }
  return document.children[0];
}
