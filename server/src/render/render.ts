import { floatingLabel, PLAIN_FONT } from '../dialects/diagrams/labels.js';
import { ORIGIN } from '../dialects/diagrams/geometry.js';
import type { Scene } from '../dialects/diagrams/scene.js';
import { layOut } from './layout.js';
import type { Drawing } from './pictures.js';
import { spreadLabels } from './spread-labels.js';
import { svgOf, type Svg } from './svg.js';

function emptyScene(): Scene {
  const labels = floatingLabel('This diagram is empty.', { ...PLAIN_FONT, isItalic: true }, () => ORIGIN);
  return { shapes: [{ key: '', figure: 'none', box: labels[0].box, labels }], edges: [] };
}

export async function sceneOf(drawing: Drawing): Promise<Scene> {
  const scene = 'nodes' in drawing ? await layOut(drawing) : spreadLabels(drawing);
  return scene.shapes.length + scene.edges.length > 0 ? scene : emptyScene();
}

export async function render(title: string, drawing: Drawing, { isLinked = false } = {}): Promise<Svg> {
  return svgOf(title, await sceneOf(drawing), isLinked);
}
