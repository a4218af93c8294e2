import { RequestError } from '../base/errors.js';
import { memoize } from '../base/groups.js';
import type { Picture, Pictures } from '../render/pictures.js';
import { URI } from '../uri/uri.js';
import type { Position, Range } from '../xml/line-index.js';
import { modelAt, type EditorHost, type Model } from './editor-host.js';

export interface PreviewRequest {
  readonly uri: string;
  /** The ID of a picture in an earlier answer, or a fragment. If that is gone, another is drawn. */
  readonly picture?: string;
  /** Without `picture`, the picture that is stored here comes first. */
  readonly position?: Position;
  /** Draw the object at `position` with its neighbours. */
  readonly isOfObject?: boolean;
}

export interface Preview {
  readonly pictures: readonly { readonly id: string; readonly title: string }[];
  /** The ID of the picture that is drawn. */
  readonly shown: string;
  readonly svg: string;
  /** Where each `data-origin` in the SVG leads, by its number. */
  readonly origins: readonly { readonly uri: string; readonly range: Range }[];
}

function choose(
  pictures: Pictures,
  all: readonly Picture[],
  model: Model,
  request: PreviewRequest,
): Picture | undefined {
  const { picture: id, position, isOfObject } = request;
  if (id !== undefined) return all.find((each) => each.id === id) ?? pictures.at(id)?.at(0);
  if (!position) return undefined;
  const { document } = model;
  const { tree } = document;
  const element = tree.elementAt(model.lines.offsetAt(position));
  const object = isOfObject ? document.objectAround(element) : undefined;
  if (object) return pictures.around(object);
  return all.findLast(({ tags }) =>
    tags.some((tag) => tag.file.tree === tree && tag.element <= element && element < tree.subtreeEnd[tag.element]),
  );
}

/** Draws one picture of a document, and lists the others. What draws is loaded on first use. */
export async function preview(host: EditorHost, request: PreviewRequest): Promise<Preview> {
  const [{ Pictures }, { render }] = await Promise.all([
    import('../render/pictures.js'),
    import('../render/render.js'),
  ]);
  const model = modelAt(host, request.uri);
  if (!model) throw new RequestError('This is not an EMF model, so there is nothing to draw.');
  const { workspace, document } = model;
  const { listed, shown, drawing } = workspace.visit(document.uri, () => {
    const pictures = new Pictures(document);
    const all = [...pictures.beside(), ...pictures.all()];
    const shown = choose(pictures, all, model, request) ?? all.at(0);
    if (!shown) throw new RequestError(`${document.displayName} holds no diagram.`);
    return { listed: all.some(({ id }) => id === shown.id) ? all : [shown, ...all], shown, drawing: shown.draw() };
  });
  const { text, origins } = await render(shown.title, drawing, { isLinked: true });
  const editorURI = memoize((uri: string) => host.uris.toClient(workspace, URI.createURI(uri)));
  return {
    pictures: listed.map(({ id, title }) => ({ id, title })),
    shown: shown.id,
    svg: text,
    origins: origins.map(({ file: { uri, tree }, element }) => ({
      uri: editorURI(uri),
      range: tree.lines.rangeOf({ start: tree.start[element], end: tree.nameSpan(element).end }),
    })),
  };
}
