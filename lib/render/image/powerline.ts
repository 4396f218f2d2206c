// The separators of powerline prompts, at the places that Nerd Fonts give them.
import { type Box, mosaic, type Shape } from './shape.js';

/** Each form is made for a cell whose segment lies to its left, and mirrored for the other side. */
type Form = (box: Box, mirrored: boolean) => Shape;

/** `points` are pairs of x and y, in percent of the cell. */
function polyline(points: string, { x, width, height }: Box, mirrored: boolean): string {
  const places = points.split(' ').map((point) => {
    const [across = 0, down = 0] = point.split(',').map(Number);
    return `${(100 * x + width * (mirrored ? 100 - across : across)) / 100} ${(height * down) / 100}`;
  });
  return `M${places.join('L')}`;
}

const solid =
  (outline: string, core: string): Form =>
  (box, mirrored) => ({ path: polyline(outline, box, mirrored), core: polyline(core, box, mirrored) });

const thin =
  (form: Form): Form =>
  (box, mirrored) => ({ path: form(box, mirrored).path, stroke: 1 });

const BASE = '0,0 30,50 0,100';

const arrow = solid('0,0 100,50 0,100', BASE);

const round: Form = (box, mirrored) => {
  const { x, width, height } = box;
  const base = mirrored ? x + width : x;
  return {
    path: `M${base} 0A${width} ${height / 2} 0 0 ${Number(!mirrored)} ${base} ${height}`,
    core: polyline(BASE, box, mirrored),
  };
};

const lowerSlant = solid('0,0 100,100 0,100', '0,0 30,70 100,100 0,100');
const upperSlant = solid('0,100 100,0 0,0', '0,100 30,30 100,0 0,0');
const falling: Form = (box, mirrored) => ({ path: polyline('0,0 100,100', box, mirrored), stroke: 1 });
const rising: Form = (box, mirrored) => falling(box, !mirrored);

const flame = solid('0,0 35,8 75,4 40,24 100,28 45,46 85,58 40,68 95,82 35,88 0,100', BASE);
const waveform = solid('0,0 55,8 20,17 85,28 35,39 100,50 35,61 75,72 20,83 50,92 0,100', BASE);
const honeycomb = solid('0,0 65,0 100,25 65,50 100,75 65,100 0,100', '0,0 60,0 60,100 0,100');
const trapezoids = solid('0,0 100,0 40,45 0,45 0,55 40,55 100,100 0,100', '0,0 100,0 0,45 0,55 100,100 0,100');
const notch = solid('0,0 100,0 100,100 0,100 100,50', '0,0 100,0 100,100 0,100 100,70 100,30');

/** `rows` have a 1 for each square. */
const squares =
  (...rows: string[]): Form =>
  (box, mirrored) => {
    const digits = rows.flatMap((row) => (mirrored ? Array.from(row).reverse() : Array.from(row)));
    return mosaic(parseInt(digits.reverse().join(''), 2), digits.length / rows.length, rows.length, box);
  };

const smallSquares = squares('1101', '1010', '1100', '1011', '1100', '1010', '1101');
const largeSquares = squares('10', '01', '10', '01');

/** A form, its character, and that of its mirror image. */
const SEPARATORS: readonly (readonly [Form, number, number?])[] = [
  [arrow, 0xe0b0, 0xe0b2],
  [thin(arrow), 0xe0b1, 0xe0b3],
  [round, 0xe0b4, 0xe0b6],
  [thin(round), 0xe0b5, 0xe0b7],
  [lowerSlant, 0xe0b8, 0xe0ba],
  [falling, 0xe0b9, 0xe0bb],
  [upperSlant, 0xe0bc, 0xe0be],
  [rising, 0xe0bd, 0xe0bf],
  [flame, 0xe0c0, 0xe0c2],
  [thin(flame), 0xe0c1, 0xe0c3],
  [smallSquares, 0xe0c4, 0xe0c5],
  [largeSquares, 0xe0c6, 0xe0c7],
  [waveform, 0xe0c8, 0xe0ca],
  [honeycomb, 0xe0cc],
  [thin(honeycomb), 0xe0cd],
  [trapezoids, 0xe0d2, 0xe0d4],
  [notch, 0xe0d7, 0xe0d6],
];

export function powerline(code: number, box: Box): Shape | undefined {
  const [form, plain] = SEPARATORS.find(([, one, other]) => code === one || code === other) ?? [];
  return form?.(box, code !== plain);
}
