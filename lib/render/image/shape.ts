// What is drawn in place of a glyph, in terms that both the rasteriser and SVG take.

export interface Box {
  readonly x: number;
  readonly width: number;
  readonly height: number;
}

export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Shape {
  /** SVG path data. It is filled unless it has a stroke's width. */
  readonly path: string;
  readonly stroke?: number;
  readonly opacity?: number;
  /** The same as `path`, where that is straight lines. */
  readonly lines?: readonly Rectangle[];
  /** The same as `path`, where that is areas which must meet their neighbours with no seam. */
  readonly areas?: readonly Rectangle[];
  /** Of a slanted or round shape, a part that has all of its sides on the cell's edges. */
  readonly core?: string;
}

export const rectangle = (left: number, top: number, right: number, bottom: number): Rectangle => ({
  left,
  top,
  right,
  bottom,
});

export const pathOf = (rectangles: readonly Rectangle[]): string =>
  rectangles.map(({ left, top, right, bottom }) => `M${left} ${top}H${right}V${bottom}H${left}z`).join('');

export const areaShape = (areas: readonly Rectangle[]): Shape => ({ path: pathOf(areas), areas });

/** The parts of a cell, divided evenly, whose bits are set. They count in reading order from the lowest. */
export function mosaic(bits: number, columns: number, rows: number, { x, width, height }: Box): Shape {
  const across = (column: number): number => x + Math.round((width * column) / columns);
  const down = (row: number): number => Math.round((height * row) / rows);
  const areas: Rectangle[] = [];
  for (let at = 0; at < columns * rows; at++) {
    const column = at % columns;
    const row = Math.floor(at / columns);
    if (bits & (1 << at)) areas.push(rectangle(across(column), down(row), across(column + 1), down(row + 1)));
  }
  return areaShape(areas);
}
