// Reads which characters a TrueType or OpenType font has, from its `cmap` table (OpenType 1.9).

/** Code points, as sorted pairs of a first and a last. */
export type Coverage = readonly (readonly [first: number, last: number])[];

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
function findTable(font: Buffer, tag: string): Buffer | undefined {
  const start = font.toString('latin1', 0, 4) === 'ttcf' ? font.readUInt32BE(12) : 0;
  for (let table = 0; table < font.readUInt16BE(start + 4); table++) {
    const at = start + 12 + 16 * table;
    if (font.toString('latin1', at, at + 4) === tag) return font.subarray(font.readUInt32BE(at + 8));
  }
  return undefined;
}

function* segments(table: Buffer): Generator<[number, number]> {
  const length = table.readUInt16BE(6);
  for (let at = 0; at < length; at += 2) {
    const last = table.readUInt16BE(14 + at);
    const first = table.readUInt16BE(16 + length + at);
    const delta = table.readUInt16BE(16 + 2 * length + at);
    const place = 16 + 3 * length + at;
    const offset = table.readUInt16BE(place);
    for (let code = first; code <= last && code < 0xffff; code++) {
      const glyph = offset === 0 ? (code + delta) & 0xffff : table.readUInt16BE(place + offset + 2 * (code - first));
      if (glyph !== 0) yield [code, code];
    }
  }
}

function* groups(table: Buffer): Generator<[number, number]> {
  for (let group = 0; group < table.readUInt32BE(12); group++) {
    const at = 16 + 12 * group;
    // Glyph 0 is the box that stands for a missing character.
    yield [table.readUInt32BE(at) + Number(table.readUInt32BE(at + 8) === 0), table.readUInt32BE(at + 4)];
  }
}

/** Throws a RangeError if the tables are cut short. */
export function coverageOf(font: Buffer): Coverage {
  const map = findTable(font, 'cmap');
  const byFormat = new Map<number, Buffer>();
  for (let entry = 0; map && entry < map.readUInt16BE(2); entry++) {
    const platform = map.readUInt16BE(4 + 8 * entry);
    const table = map.subarray(map.readUInt32BE(8 + 8 * entry));
    if (platform === UNICODE_PLATFORM || platform === WINDOWS_PLATFORM) byFormat.set(table.readUInt16BE(0), table);
  }
  const full = byFormat.get(GROUPS);
  const basic = byFormat.get(SEGMENTS);
  const coverage: [number, number][] = [];
  for (const [first, last] of full ? groups(full) : basic ? segments(basic) : []) {
    const previous = coverage.at(-1);
    if (previous?.[1] === first - 1) previous[1] = last;
    else if (first <= last) coverage.push([first, last]);
  }
  return coverage;
}
