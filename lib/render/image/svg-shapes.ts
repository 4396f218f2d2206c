// Draws shapes so that they survive scaling. An edge that snaps to pixels leaves no seam, but what is thinner than a
// pixel then vanishes. So areas snap, lines are smoothed, and what needs both is drawn both ways.
import { lineWidth } from './box-drawing.js';
import type { Layout } from './layout.js';
import { pathOf, type Rectangle, type Shape } from './shape.js';

/** Below each of these scales, lines are thickened so that they stay nearly a pixel wide. */
const SMALL_SCALES = [0.6, 0.45, 0.3, 0.2];
const LEAST_PIXELS = 0.9;

/** Areas reach this far into the next row. Each row's edges are rounded apart, and a pixel could fall between two. */
export const OVERLAP = 0.1;

/** The classes are `s` for smooth and `l` for a line, which has its colour in `color`. */
export function shapeCss({ width, cellWidth }: Layout): string {
  const thin = lineWidth(cellWidth);
  const steps = SMALL_SCALES.filter((scale) => thin * scale < LEAST_PIXELS).map((scale) => {
    const more = (LEAST_PIXELS / scale - thin).toFixed(1);
    return `@media (max-width:${Math.round(width * scale)}px){.l{stroke:currentColor;stroke-width:${more}}}`;
  });
  return `path{shape-rendering:crispEdges}.s,.l{shape-rendering:auto}${steps.join('')}`;
}

const thickness = ({ left, top, right, bottom }: Rectangle): number => Math.min(right - left, bottom - top);

/** Joins those that touch side by side, so that a rule across the screen is one rectangle. */
function joined(rectangles: readonly Rectangle[]): Rectangle[] {
  const result: Rectangle[] = [];
  const sorted = rectangles.toSorted((a, b) => a.top - b.top || a.bottom - b.bottom || a.left - b.left);
  for (const next of sorted) {
    const last = result.at(-1);
    if (last?.top === next.top && last.bottom === next.bottom && last.right >= next.left)
      result[result.length - 1] = { ...last, right: Math.max(last.right, next.right) };
    else result.push(next);
  }
  return result;
}

/** `paint` is the attribute that gives `colour` as the fill, if one is needed. */
export function drawShapes(
  shapes: readonly Shape[],
  colour: string,
  paint: string,
  { cellWidth, cellHeight }: Layout,
): string {
  const element = (path: string, attributes: string): string => path && `<path d="${path}"${attributes}/>`;
  const areasOf = (opacity: number | undefined): Rectangle[] =>
    joined(shapes.flatMap((shape) => (shape.opacity === opacity ? (shape.areas ?? []) : [])));
  const pathsOf = (some: readonly Shape[]): string => some.map(({ path }) => path).join('');
  const areas = areasOf(undefined);
  const slivers = areas.filter((area) => thickness(area) <= cellWidth / 3);
  const lines = joined(shapes.flatMap((shape) => shape.lines ?? []));
  // Smoothing alone would show where a heavy line passes from one row to the next.
  const heavy = lines.filter(
    (line) => thickness(line) > lineWidth(cellWidth) && line.bottom - line.top > line.right - line.left,
  );
  const others = shapes.filter((shape) => !shape.areas && !shape.lines && !shape.stroke);
  const snapped = [...areas, ...heavy].map((area) =>
    area.bottom === cellHeight ? { ...area, bottom: cellHeight + OVERLAP } : area,
  );
  let output = element(pathOf(snapped) + shapes.map(({ core }) => core ?? '').join(''), paint);
  output += element(pathOf(slivers) + pathsOf(others), `${paint} class="s"`);
  output += element(pathOf(lines), `${paint} color="${colour}" class="l"`);
  for (const opacity of new Set(shapes.flatMap((shape) => shape.opacity ?? [])))
    output += element(pathOf(areasOf(opacity)), `${paint} opacity="${opacity}"`);
  for (const width of new Set(shapes.flatMap((shape) => shape.stroke ?? []))) {
    const path = pathsOf(shapes.filter(({ stroke }) => stroke === width));
    output += element(path, ` fill="none" stroke="${colour}" stroke-width="${width}" class="s"`);
  }
  return output;
}
