import assert from 'node:assert/strict';
import fc from 'fast-check';
import { distance } from '../../server/src/dialects/diagrams/geometry.js';
import { labelIn, textWidth } from '../../server/src/dialects/diagrams/labels.js';
import { nearestOnOutline, obliqueRoute, rectilinearRoute } from '../../server/src/dialects/diagrams/routing.js';

const whole = (min, max) => fc.integer({ min, max });
const terminal = fc
  .record({ x: whole(0, 300), y: whole(0, 300), width: whole(1, 200), height: whole(1, 200) })
  .chain((box) =>
    fc.record({
      box: fc.constant(box),
      anchor: fc.record({ x: whole(box.x, box.x + box.width), y: whole(box.y, box.y + box.height) }),
    }),
  );
const bends = fc.array(fc.record({ x: whole(0, 500), y: whole(0, 500) }), { maxLength: 4 });
const RUNS = { seed: 5, numRuns: 2000 };

describe('Routes and labels', () => {
  for (const route of [obliqueRoute, rectilinearRoute]) {
    it(`${route.name} starts and ends on the outlines`, () => {
      const isOnOutline = ({ box }, point) => distance(nearestOnOutline(box, point), point) < 0.01;
      const property = fc.property(terminal, bends, terminal, (source, through, target) => {
        const points = route(source, through, target);
        return isOnOutline(source, points[0]) && isOnOutline(target, points.at(-1));
      });
      fc.assert(property, RUNS);
    });
  }

  it('rectilinearRoute has only level and upright lines between boxes that are apart', () => {
    const property = fc.property(terminal, bends, terminal, (source, through, target) => {
      fc.pre(source.box.x + source.box.width < target.box.x);
      const points = rectilinearRoute(source, through, target);
      return points.slice(1).every(({ x, y }, at) => x === points[at].x || y === points[at].y);
    });
    fc.assert(property, { ...RUNS, numRuns: 500 });
  });

  it('meets an ellipse, and not the box around it', () => {
    const round = { box: { x: 0, y: 0, width: 20, height: 20 }, figure: 'ellipse', anchor: { x: 10, y: 10 } };
    const other = { box: { x: 100, y: 100, width: 20, height: 20 }, anchor: { x: 110, y: 110 } };
    assert.equal(distance(obliqueRoute(round, [], other)[0], round.anchor).toFixed(2), '10.00');
  });

  it('wraps a text, then makes it smaller, then cuts it short', () => {
    const fitted = (text, height) => labelIn({ x: 0, y: 0, width: 60, height }, text, { size: 12 })[0];
    assert.deepEqual(fitted('feed the lions', 40).lines, ['feed the', 'lions']);
    assert.deepEqual(
      [fitted('feed the lions', 14).lines, fitted('feed the lions', 14).font.size],
      [['feed the lions'], 9],
    );
    const { lines, font } = fitted('動物園の動物に毎朝えさをやる', 12);
    assert.deepEqual(lines, ['動物園の動…']);
    assert.ok(textWidth(lines[0], font) <= 60);
  });
});
