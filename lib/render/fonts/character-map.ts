// Reads which characters a TrueType or OpenType font has, from its `cmap` table (OpenType 1.9).

/** Code points, as sorted pairs of a first and a last. */
export type Coverage = readonly (readonly [first: number, last: number])[];

/** Characters whose glyphs follow one another, from `glyph` on. */
interface GlyphRun {
  readonly first: number;
  readonly last: number;
  readonly glyph: number;
}

const SEGMENTS = 4;
const GROUPS = 12;
const UNICODE_PLATFORM = 0;
const WINDOWS_PLATFORM = 3;

export function covers(coverage: Coverage, code: number): boolean {
  let low = 0;
  let high = coverage.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const [first, last] = coverage[middle] ?? [0, 0];
    if (code < first) high = middle;
    else if (code > last) low = middle + 1;
    else return true;
  }
  return false;
}

/** Of a collection, the first font's. */
export function findTable(font: Buffer, tag: string): Buffer | undefined {
  const start = font.toString('latin1', 0, 4) === 'ttcf' ? font.readUInt32BE(12) : 0;
  for (let table = 0; table < font.readUInt16BE(start + 4); table++) {
    const at = start + 12 + 16 * table;
    if (font.toString('latin1', at, at + 4) === tag) return font.subarray(font.readUInt32BE(at + 8));
  }
  return undefined;
}

function* segments(table: Buffer): Generator<GlyphRun> {
  const length = table.readUInt16BE(6);
  for (let at = 0; at < length; at += 2) {
    const last = table.readUInt16BE(14 + at);
    const first = table.readUInt16BE(16 + length + at);
    const delta = table.readUInt16BE(16 + 2 * length + at);
    const place = 16 + 3 * length + at;
    const offset = table.readUInt16BE(place);
    for (let code = first; code <= last && code < 0xffff; code++) {
      const listed = offset === 0 ? code : table.readUInt16BE(place + offset + 2 * (code - first));
      if (offset === 0 || listed !== 0) yield { first: code, last: code, glyph: (listed + delta) & 0xffff };
    }
  }
}

function* groups(table: Buffer): Generator<GlyphRun> {
  for (let group = 0; group < table.readUInt32BE(12); group++) {
    const at = 16 + 12 * group;
    yield { first: table.readUInt32BE(at), last: table.readUInt32BE(at + 4), glyph: table.readUInt32BE(at + 8) };
  }
}

/** Throws a RangeError if the tables are cut short. */
export function glyphRuns(font: Buffer): GlyphRun[] {
  const map = findTable(font, 'cmap');
  const byFormat = new Map<number, Buffer>();
  for (let entry = 0; map && entry < map.readUInt16BE(2); entry++) {
    const platform = map.readUInt16BE(4 + 8 * entry);
    const table = map.subarray(map.readUInt32BE(8 + 8 * entry));
    if (platform === UNICODE_PLATFORM || platform === WINDOWS_PLATFORM) byFormat.set(table.readUInt16BE(0), table);
  }
  const full = byFormat.get(GROUPS);
  const basic = byFormat.get(SEGMENTS);
  return [...(full ? groups(full) : basic ? segments(basic) : [])];
}

/** Throws as `glyphRuns` does. */
export function coverageOf(font: Buffer): Coverage {
  const coverage: [number, number][] = [];
  for (const { first: start, last, glyph } of glyphRuns(font)) {
    // Glyph 0 is the box that stands for a missing character.
    const first = glyph === 0 ? start + 1 : start;
    const previous = coverage.at(-1);
    if (previous?.[1] === first - 1) previous[1] = last;
    else if (first <= last) coverage.push([first, last]);
  }
  return coverage;
}
