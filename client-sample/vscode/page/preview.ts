/// <reference lib="dom" />
// The script of the preview's page. A model's text reaches the page only as text nodes.
import type { FromPage, ToPage } from './messages.js';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const ZOOM_STEP = 1.25;
const SCALES = { least: 0.02, most: 8, mostWhenFitted: 1.5 };
const KEY_STEP = 60;
/** A pointer that moves less than this between press and release has clicked. */
const CLICK_SLOP = 4;

const editor = acquireVsCodeApi();
const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const [picker, stage, sheet, failure] = [
  byId<HTMLSelectElement>('picker'),
  byId('stage'),
  byId('sheet'),
  byId('failure'),
];

/** `x` and `y` are where the picture's origin is on the stage, so that nothing jumps when an edit makes it grow. */
let view = { x: 0, y: 0, scale: 1 };
let bounds = { x: 0, y: 0, width: 1, height: 1 };
let isFitted = true;
let current: { shown: string; version: number } | undefined;
let drag: { x: number; y: number; from: typeof view; hasMoved: boolean } | undefined;

function moveTo(next: typeof view): void {
  view = next;
  isFitted = false;
  const { x, y, scale } = view;
  sheet.style.transform = `translate(${x + bounds.x * scale}px, ${y + bounds.y * scale}px) scale(${scale})`;
}

function fit(): void {
  const { clientWidth: width, clientHeight: height } = stage;
  const scale = Math.max(SCALES.least, Math.min(width / bounds.width, height / bounds.height, SCALES.mostWhenFitted));
  const x = width / 2 - (bounds.x + bounds.width / 2) * scale;
  moveTo({ x, y: height / 2 - (bounds.y + bounds.height / 2) * scale, scale });
  isFitted = true;
}

/** The point of the stage at `x` and `y` stays where it is. */
function zoom(factor: number, x = stage.clientWidth / 2, y = stage.clientHeight / 2): void {
  const scale = Math.max(SCALES.least, Math.min(SCALES.most, view.scale * factor));
  const growth = scale / view.scale;
  moveTo({ x: x - (x - view.x) * growth, y: y - (y - view.y) * growth, scale });
}

function pan(dx: number, dy: number, from = view): void {
  moveTo({ ...from, x: from.x + dx, y: from.y + dy });
}

function show(message: ToPage): void {
  failure.textContent = message.kind === 'failure' ? message.message : '';
  if (message.kind === 'failure') return;
  const { pictures, shown, svg, version } = message;
  const picture = new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
  const [x, y, width, height] = (picture.getAttribute('viewBox') ?? '').split(' ').map(Number);
  bounds = { x, y, width, height };
  sheet.replaceChildren(picture);
  picker.replaceChildren(...pictures.map(({ id, title }) => new Option(title, id, false, id === shown)));
  if (isFitted || current?.shown !== shown) fit();
  else moveTo(view);
  current = { shown, version };
}

const KEYS = new Map<string, () => void>([
  ['+', () => zoom(ZOOM_STEP)],
  ['=', () => zoom(ZOOM_STEP)],
  ['-', () => zoom(1 / ZOOM_STEP)],
  ['0', fit],
  ['ArrowLeft', () => pan(KEY_STEP, 0)],
  ['ArrowRight', () => pan(-KEY_STEP, 0)],
  ['ArrowUp', () => pan(0, KEY_STEP)],
  ['ArrowDown', () => pan(0, -KEY_STEP)],
]);

stage.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => ctrlKey || metaKey || KEYS.get(key)?.());
for (const button of Array.from(document.querySelectorAll('button'))) {
  button.addEventListener('click', () => KEYS.get(button.value)?.());
}
stage.addEventListener(
  'wheel',
  (event) => {
    event.preventDefault();
    const { left, top } = stage.getBoundingClientRect();
    zoom(ZOOM_STEP ** (-event.deltaY / 100), event.clientX - left, event.clientY - top);
  },
  { passive: false },
);
stage.addEventListener('pointerdown', ({ button, clientX: x, clientY: y }) => {
  drag = button === 0 ? { x, y, from: view, hasMoved: false } : undefined;
});
window.addEventListener('pointermove', ({ clientX, clientY, buttons }) => {
  if (!drag || buttons !== 1) return;
  const [dx, dy] = [clientX - drag.x, clientY - drag.y];
  drag.hasMoved ||= Math.hypot(dx, dy) > CLICK_SLOP;
  if (drag.hasMoved) pan(dx, dy, drag.from);
});
window.addEventListener('pointerup', ({ target }) => {
  const origin = target instanceof Element ? target.closest('[data-origin]')?.getAttribute('data-origin') : undefined;
  if (drag && !drag.hasMoved && origin && current)
    editor.postMessage({ kind: 'go', version: current.version, origin: Number(origin) });
  drag = undefined;
});
picker.addEventListener('change', () => editor.postMessage({ kind: 'choose', id: picker.value }));
window.addEventListener('resize', () => isFitted && fit());
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => show(data));
editor.postMessage({ kind: 'ready' });
