// A font file's bytes as TrueType or OpenType, whether or not they were packed for the web.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { onFile } from '../../io/sink.js';
import { TermpipeError } from '../../stream/errors.js';

export async function readTrueType(path: string): Promise<Buffer> {
  const bytes = onFile(path, () => readFileSync(path));
  if (bytes.toString('latin1', 0, 4) !== 'wOF2') return bytes;
  // V8 would optimise the decoder in the background, and make the process wait for that at its end.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
  const { default: decompress } = await import('woff2-encoder/decompress');
  try {
    return Buffer.from(await decompress(bytes));
  } catch (cause) {
    throw new TermpipeError(`${path}: a damaged WOFF2 font`, { cause });
  }
}
