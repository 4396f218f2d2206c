import { createCanvas, Path2D } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { shapeOf } from '../../../../lib/render/image/box-drawing.js';

const CELL = { x: 30, width: 30, height: 60 };

/** The cell as rows of `#` and `.`, sampled in the middle of each part. */
function sample(code: number, columns: number, rows: number): string {
  const pen = createCanvas(1, 1).getContext('2d');
  const path = new Path2D(shapeOf(String.fromCodePoint(code), CELL)?.path);
  const at = (column: number, row: number) =>
    pen.isPointInPath(path, CELL.x + ((column + 0.5) * CELL.width) / columns, ((row + 0.5) * CELL.height) / rows);
  const line = (row: number) => Array.from({ length: columns }, (_, column) => (at(column, row) ? '#' : '.')).join('');
  return Array.from({ length: rows }, (_, row) => line(row)).join(' ');
}

// Unicode's names list the parts that are filled, counted in reading order.
test.for([
  ['1', 0x1fb00, '#. .. ..'],
  ['35', 0x1fb13, '.. #. #.'],
  ['235', 0x1fb14, '.# #. #.'],
  ['146', 0x1fb27, '#. .# .#'],
  ['1246', 0x1fb28, '## .# .#'],
  ['23456', 0x1fb3b, '.# ## ##'],
] as const)('BLOCK SEXTANT-%s', ([, code, parts]) => {
  expect(sample(code, 2, 3)).toBe(parts);
});

test.for([
  ['3', 0x1cd00, '.. #. .. ..'],
  ['23', 0x1cd01, '.# #. .. ..'],
  ['124', 0x1cd05, '## .# .. ..'],
  ['2345678', 0x1cde5, '.# ## ## ##'],
] as const)('BLOCK OCTANT-%s', ([, code, parts]) => {
  expect(sample(code, 2, 4)).toBe(parts);
});

test("the VT100's scan lines go from the top of the cell to its foot", () => {
  const tops = Array.from('⎺⎻─⎼⎽', (text) => shapeOf(text, CELL)?.lines?.[0]?.top);
  expect(tops).toEqual([0, 14, 28, 42, 57]);
});

test.for([
  ['lower left', 0xe0b8, '.. #. #. ##'],
  ['lower right', 0xe0ba, '.. .# .# ##'],
  ['upper left', 0xe0bc, '## #. #. ..'],
  ['upper right', 0xe0be, '## .# .# ..'],
] as const)('the %s slant fills its corner', ([, code, parts]) => {
  expect(sample(code, 2, 4)).toBe(parts);
});

test('each separator is a shape, and the thin ones are strokes', () => {
  const shapes = Array.from({ length: 20 }, (_, n) => shapeOf(String.fromCodePoint(0xe0b0 + n), CELL));
  expect(shapes.map((shape) => (shape ? (shape.stroke ? 'thin' : 'solid') : 'none')).join(' ')).toBe(
    Array(10).fill('solid thin').join(' '),
  );
});
