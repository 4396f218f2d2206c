// Box, block, mosaic, braille and powerline characters are drawn to the cell's edges, because glyphs would leave gaps.
import type { Style } from '../../screen/style.js';
import { powerline } from './powerline.js';
import { areaShape, type Box, mosaic, pathOf, type Rectangle, rectangle, type Shape } from './shape.js';

/** For U+2500 to U+257F, the arms up, right, down and left: 0 none, 1 light, 2 heavy, 3 double. */
const ARMS = `0101 0202 1010 2020 0101 0202 1010 2020 0101 0202 1010 2020 0110 0210 0120 0220
0011 0012 0021 0022 1100 1200 2100 2200 1001 1002 2001 2002 1110 1210 2110 1120
2120 2210 1220 2220 1011 1012 2011 1021 2021 2012 1022 2022 0111 0112 0211 0212
0121 0122 0221 0222 1101 1102 1201 1202 2101 2102 2201 2202 1111 1112 1211 1212
2111 1121 2121 2112 2211 1122 1221 2212 1222 2122 2221 2222 0101 0202 1010 2020
0303 3030 0310 0130 0330 0013 0031 0033 1300 3100 3300 1003 3001 3003 1310 3130
3330 1013 3031 3033 0313 0131 0333 1303 3101 3303 1313 3131 3333 0110 0011 1001
1100 0000 0000 0000 0001 1000 0100 0010 0002 2000 0200 0020 0201 1020 0102 2010`.split(/\s/);

/** For U+2596 to U+259F: 1 upper left, 2 upper right, 4 lower left, 8 lower right. */
const QUADRANTS = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];

/** Of a light line. */
export const lineWidth = (cellWidth: number): number => Math.max(1, Math.round(cellWidth / 9));

const dashesOf = (code: number): number =>
  code >= 0x2504 && code <= 0x2507
    ? 3
    : code >= 0x2508 && code <= 0x250b
      ? 4
      : code >= 0x254c && code <= 0x254f
        ? 2
        : 0;

function lines(code: number, { x, width, height }: Box): Shape {
  const arms = Array.from(ARMS[code - 0x2500] ?? '', Number);
  const thin = lineWidth(width);
  const middle = [x + Math.floor((width - thin) / 2), Math.floor((height - thin) / 2)] as const;
  if (code >= 0x256d && code <= 0x2573) {
    const midX = middle[0] + thin / 2;
    const midY = middle[1] + thin / 2;
    const right = x + width;
    const rounded = `M${midX} ${arms[0] ? 0 : height}V${midY + (arms[0] ? -width : width) / 2}Q${midX} ${midY} ${arms[1] ? right : x} ${midY}`;
    const diagonals =
      (code === 0x2572 ? '' : `M${right} 0L${x} ${height}`) + (code === 0x2571 ? '' : `M${x} 0L${right} ${height}`);
    return { path: code <= 0x2570 ? rounded : diagonals, stroke: thin };
  }
  const strokes: Rectangle[] = [];
  for (const [side, weight] of arms.entries()) {
    const horizontal = side % 2 === 1;
    const outward = side === 1 || side === 2 ? 1 : -1;
    const [along, across] = horizontal ? middle : [middle[1], middle[0]];
    const [start, length] = horizontal ? [x, width] : [0, height];
    const [before = 0, after = 0] = horizontal ? [arms[0], arms[2]] : [arms[3], arms[1]];
    const add = (from: number, to: number, offset: number, thickness: number): void => {
      const near = across + offset;
      const far = across + offset + thickness;
      strokes.push(horizontal ? rectangle(from, near, to, far) : rectangle(near, from, far, to));
    };
    /** A stroke from the edge to the middle, and `reach` thin lines beyond it. */
    const stroke = (offset: number, thickness: number, reach: number): void =>
      outward > 0
        ? add(along - reach * thin, start + length, offset, thickness)
        : add(start, along + thin + reach * thin, offset, thickness);
    const [offset, thickness] = weight === 2 ? [-thin, 3 * thin] : [0, thin];
    const dashes = dashesOf(code);
    if (weight === 0) continue;
    if (dashes > 0) {
      for (let dash = 0; outward > 0 && dash < dashes; dash++) {
        add(
          start + Math.round((length * dash) / dashes),
          start + Math.round((length * (dash + 1)) / dashes) - thin,
          offset,
          thickness,
        );
      }
    } else if (weight === 3) {
      // Each of the two lines stops at the double arm on its own side, and otherwise closes the corner.
      stroke(-thin, thin, before === 3 ? -1 : Number(after === 3));
      stroke(thin, thin, after === 3 ? -1 : Number(before === 3));
    } else
      stroke(
        offset,
        thickness,
        before === 3 && after === 3 && !arms[(side + 2) % 4] ? -1 : Number(Math.max(before, after) > 1),
      );
  }
  return { path: pathOf(strokes), lines: strokes };
}

function block(code: number, box: Box): Shape {
  const { x, width, height } = box;
  /** In eighths of the cell. */
  const part = (left: number, top: number, right: number, bottom: number): Shape =>
    areaShape([
      rectangle(
        x + Math.round((width * left) / 8),
        Math.round((height * top) / 8),
        x + Math.round((width * right) / 8),
        Math.round((height * bottom) / 8),
      ),
    ]);
  const n = code - 0x2580;
  if (n >= 0x11 && n <= 0x13) return { ...part(0, 0, 8, 8), opacity: (n - 0x10) / 4 };
  if (n === 0 || n === 0x14) return part(0, 0, 8, n === 0 ? 4 : 1);
  if (n <= 8) return part(0, 8 - n, 8, 8);
  if (n <= 0xf) return part(0, 0, 0x10 - n, 8);
  if (n <= 0x15) return part(n === 0x10 ? 4 : 7, 0, 8, 8);
  return mosaic(QUADRANTS[n - 0x16] ?? 0, 2, 2, box);
}

/** Sextants count upward in binary, but skip the left and right halves, which are older characters. */
function sextant(code: number, box: Box): Shape {
  const n = code - 0x1fb00;
  return mosaic(n + 1 + Math.floor(n / 20), 2, 3, box);
}

/** Mosaics of two by four that Unicode has outside the run of octants, and that are not made of quadrants. */
const STRAY_OCTANTS = new Map([
  [0x1cea8, 1],
  [0x1ceab, 2],
  [0x1fb82, 3],
  [0x1fbe6, 20],
  [0x1fbe7, 40],
  [0x1fb85, 63],
  [0x1cea3, 64],
  [0x1cea0, 128],
  [0x2582, 192],
  [0x2586, 252],
]);

const isQuadrants = (bits: number): boolean => (bits & 0x33) === ((bits >> 2) & 0x33);

/** From U+1CD00 on. They too count upward, and skip what other characters show. */
const OCTANTS = Array.from({ length: 256 }, (_, bits) => bits).filter(
  (bits) => !isQuadrants(bits) && ![...STRAY_OCTANTS.values()].includes(bits),
);

/** U+23BA to U+23BD, which are `o`, `p`, `r` and `s` in the VT100's graphics. U+2500 is the middle one of five. */
function scanLine(code: number, { x, width, height }: Box): Shape {
  const thin = lineWidth(width);
  const quarters = code - (code < 0x23bc ? 0x23ba : 0x23b9);
  const top = Math.floor(((height - thin) * quarters) / 4);
  const strokes = [rectangle(x, top, x + width, top + thin)];
  return { path: pathOf(strokes), lines: strokes };
}

function braille(code: number, { x, width, height }: Box): Shape {
  const size = Math.max(1, Math.round(width / 4));
  const dot = (bit: number): string => {
    const [column, row] = bit < 6 ? [Math.floor(bit / 3), bit % 3] : [bit - 6, 3];
    const left = x + Math.round((width * (column + 0.5)) / 2 - size / 2);
    const top = Math.round((height * (row + 0.5)) / 4 - size / 2);
    return code & (1 << bit) ? pathOf([rectangle(left, top, left + size, top + size)]) : '';
  };
  return { path: [0, 1, 2, 3, 4, 5, 6, 7].map(dot).join('') };
}

export function shapeOf(text: string, box: Box): Shape | undefined {
  const code = text.codePointAt(0) ?? 0;
  if (code < 0x23ba || text !== String.fromCodePoint(code)) return undefined;
  if (code < 0x2500) return code <= 0x23bd ? scanLine(code, box) : undefined;
  if (code < 0x25a0) return code < 0x2580 ? lines(code, box) : block(code, box);
  if (code >= 0x2800 && code < 0x2900) return braille(code, box);
  if (code >= 0x1fb00 && code < 0x1fb3c) return sextant(code, box);
  const octant = OCTANTS[code - 0x1cd00] ?? STRAY_OCTANTS.get(code);
  return octant === undefined ? powerline(code, box) : mosaic(octant, 2, 4, box);
}

/** The lines that a style draws through a box, if any. */
export function decorationOf({ underline, strike, overline }: Style, { x, width, height }: Box): string {
  const thin = Math.max(1, Math.round(height / 20));
  const rule = (top: number): string => pathOf([rectangle(x, top, x + width, top + thin)]);
  const low = height - 3 * thin;
  let path = (strike ? rule(Math.round(height * 0.55)) : '') + (overline ? rule(0) : '');
  if (underline === 'single' || underline === 'double')
    path += rule(low) + (underline === 'double' ? rule(low + 2 * thin) : '');
  else if (underline !== 'none') {
    const step = (underline === 'dotted' ? 1 : underline === 'curly' ? 2 : 3) * thin;
    for (let left = x, n = 0; left < x + width; left += step) {
      const top = low + (n % 2) * thin;
      if (n % 2 === 0 || underline === 'curly')
        path += pathOf([rectangle(left, top, Math.min(left + step, x + width), top + thin)]);
      n++;
    }
  }
  return path;
}
