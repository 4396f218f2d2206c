// Reads and writes the tables of a TrueType or OpenType file (OpenType 1.9).

export type Tables = Map<string, Buffer>;

const HEADER = 12;
const RECORD = 16;

/** Of a collection, the first font's. They share the font's memory. Throws a RangeError if it is cut short. */
export function tablesOf(font: Buffer): Tables {
  const start = font.toString('latin1', 0, 4) === 'ttcf' ? font.readUInt32BE(HEADER) : 0;
  const tables: Tables = new Map();
  for (let table = 0; table < font.readUInt16BE(start + 4); table++) {
    const at = start + HEADER + RECORD * table;
    const offset = font.readUInt32BE(at + 8);
    tables.set(font.toString('latin1', at, at + 4), font.subarray(offset, offset + font.readUInt32BE(at + 12)));
  }
  return tables;
}

/** A table that is missing is empty, so reading from it throws a RangeError. */
export const tableOf = (tables: Tables, tag: string): Buffer => tables.get(tag) ?? Buffer.alloc(0);

function checksum(table: Buffer): number {
  let sum = 0;
  for (let at = 0; at < table.length; at += 4) sum = (sum + table.readUInt32BE(at)) >>> 0;
  return sum;
}

export function fontOf(tables: Tables): Buffer {
  const directory = Buffer.alloc(HEADER + RECORD * tables.size);
  const depth = Math.floor(Math.log2(tables.size));
  directory.write(tables.has('glyf') ? '\0\x01\0\0' : 'OTTO', 'latin1');
  directory.writeUInt16BE(tables.size, 4);
  directory.writeUInt16BE(RECORD << depth, 6);
  directory.writeUInt16BE(depth, 8);
  directory.writeUInt16BE(RECORD * tables.size - (RECORD << depth), 10);
  const parts = [directory];
  let offset = directory.length;
  for (const [index, tag] of [...tables.keys()].sort().entries()) {
    const table = tableOf(tables, tag);
    const padded = Buffer.concat([table], 4 * Math.ceil(table.length / 4));
    const at = HEADER + RECORD * index;
    directory.write(tag, at, 'latin1');
    directory.writeUInt32BE(checksum(padded), at + 4);
    directory.writeUInt32BE(offset, at + 8);
    directory.writeUInt32BE(table.length, at + 12);
    parts.push(padded);
    offset += padded.length;
  }
  return Buffer.concat(parts);
}

/** The advances and left bearings of a font's glyphs. Changes are made to the font itself. */
export class Metrics {
  readonly glyphs: number;
  private readonly table: Buffer;
  private readonly unitsPerEm: number;
  /** Later glyphs have the advance of the last of these. */
  private readonly withAdvance: number;

  constructor(font: Buffer) {
    const tables = tablesOf(font);
    this.table = tableOf(tables, 'hmtx');
    this.glyphs = tableOf(tables, 'maxp').readUInt16BE(4);
    this.unitsPerEm = tableOf(tables, 'head').readUInt16BE(18);
    this.withAdvance = tableOf(tables, 'hhea').readUInt16BE(34);
  }

  /** As a share of the font size. Glyph 0, which stands for a missing character, does not count. */
  get widest(): number {
    let widest = 0;
    for (let glyph = Math.min(1, this.withAdvance - 1); glyph < this.withAdvance; glyph++)
      widest = Math.max(widest, this.table.readUInt16BE(4 * glyph));
    return widest / this.unitsPerEm;
  }

  /** Gives one advance, as a share of the font size, to each glyph that has any. */
  setAdvances(advance: number): void {
    for (let at = 0; at < 4 * this.withAdvance; at += 4)
      if (this.table.readUInt16BE(at) > 0) this.table.writeUInt16BE(Math.round(advance * this.unitsPerEm), at);
  }

  bearing(glyph: number): number {
    return this.table.readUInt16BE(this.bearingAt(glyph));
  }

  setBearing(glyph: number, bearing: number): void {
    this.table.writeUInt16BE(bearing, this.bearingAt(glyph));
  }

  private bearingAt(glyph: number): number {
    return glyph < this.withAdvance ? 4 * glyph + 2 : 2 * (this.withAdvance + glyph);
  }
}
