import { crc32 } from 'node:zlib';
import { Unzip, UnzipInflate } from 'fflate';
import type { Damage } from '../../stream/damage.js';
import { quote } from '../../stream/errors.js';
import { type ByteSource, CutOff } from '../byte-source.js';

/** Deflate expands at most about a thousandfold, and the decoder gives all its output at once. */
const SLICE_BYTES = 4096;

const HEADER_BYTES = 30;

const isContent = (name: string): boolean => !/\/$|^__MACOSX\/|(^|\/)\.DS_Store$/.test(name);

/** The first file of an archive. */
export async function* unzip(source: ByteSource, damage: Damage): AsyncGenerator<Buffer> {
  const pieces: Buffer[] = [];
  await source.fill(HEADER_BYTES);
  // A file that was zipped from a pipe has its checksum after it, where the decoder does not show it.
  const { head } = source;
  const claimed =
    head.length >= HEADER_BYTES && ((head[6] ?? 0) & 8) === 0 && head.readUInt32LE(22) > 0
      ? head.readUInt32LE(14)
      : undefined;
  let checksum = 0;
  let entries = 0;
  const state: { chosen?: string; whole?: boolean; more?: boolean; error?: Error } = {};
  const archive = new Unzip((file) => {
    const isFirst = entries++ === 0;
    if (!isContent(file.name)) return;
    state.more = state.chosen !== undefined;
    if (state.more) return;
    state.chosen = file.name;
    file.ondata = (error, piece, last) => {
      if (error) state.error = error;
      else pieces.push(Buffer.from(piece));
      state.whole = last && !error;
      if (!error) checksum = crc32(piece, checksum);
      if (state.whole && isFirst && checksum !== (claimed ?? checksum)) state.error = new Error('bad checksum');
    };
    file.start();
  });
  archive.register(UnzipInflate);
  while (!state.more && (await source.fill(1))) {
    archive.push(source.take(SLICE_BYTES));
    yield* pieces.splice(0);
    if (state.error) throw state.error;
  }
  if (state.more) damage.noticeOnce(undefined, `only the archive's first file, ${quote(state.chosen ?? '')}, is read`);
  else if (state.chosen !== undefined && !state.whole) throw new CutOff();
}
