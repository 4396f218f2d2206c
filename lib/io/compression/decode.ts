// Takes off what may be wrapped around any format: compression, a byte-order mark, UTF-16.
import type { Damage } from '../../stream/damage.js';
import { TermpipeError } from '../../stream/errors.js';
import { ByteSource, CutOff } from '../byte-source.js';

type Decompress = (source: ByteSource, damage: Damage) => AsyncIterable<Buffer>;

interface Codec {
  readonly name: string;
  readonly magic: string;
  /** What must follow, since a ttyrec file starts with a clock that can hold anything. */
  readonly then?: RegExp;
  readonly load: () => Promise<Decompress>;
}

const loadZstd = async (): Promise<Decompress> => (await import('./zstd.js')).unzstd;

const GZIP: Codec = {
  name: 'gzip',
  magic: '\x1f\x8b\x08',
  then: /^[\x00-\x1f]?$/,
  load: async () => (await import('./gzip.js')).gunzip,
};

const CODECS: readonly Codec[] = [
  GZIP,
  { name: 'bzip2', magic: 'BZh', then: /^[1-9]$/, load: async () => (await import('./bzip2.js')).bunzip },
  { name: 'xz', magic: '\xfd7zXZ\0', load: async () => (await import('./xz.js')).unxz },
  { name: 'zstd', magic: '\x28\xb5\x2f\xfd', load: loadZstd },
  { name: 'zstd', magic: 'P*M\x18', load: loadZstd },
  { name: 'zip', magic: 'PK\x03\x04', load: async () => (await import('./zip.js')).unzip },
];

/** Enough for a compressed file in an archive, but not for one that holds itself. */
const MAX_LAYERS = 3;

async function codecOf(source: ByteSource): Promise<Codec | undefined> {
  for (const codec of CODECS) {
    const { length } = codec.magic;
    if (!(await source.startsWith(Buffer.from(codec.magic, 'latin1')))) continue;
    await source.fill(length + 1);
    if (codec.then?.test(source.head.toString('latin1', length, length + 1)) ?? true) return codec;
  }
  return undefined;
}

async function* inflate(source: ByteSource, { name, load }: Codec, damage: Damage): AsyncGenerator<Buffer> {
  const decompress = await load();
  try {
    yield* decompress(source, damage);
    if (name !== 'zip' && (await source.fill(1)) && source.head[0] !== 0)
      damage.noticeOnce(undefined, `what follows the ${name} data is skipped`);
  } catch (error) {
    if (error instanceof TermpipeError) throw error;
    if (error instanceof CutOff) damage.cutOff();
    else damage.broken(`${name} data`, 'it is damaged, encrypted or of a kind that cannot be read');
  } finally {
    await source.close();
  }
}

/** Takes off one layer of gzip, and leaves the content as it is. */
export const gunzipped = (source: ByteSource, damage: Damage): ByteSource =>
  new ByteSource(inflate(source, GZIP, damage));

async function* fromUtf16(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** The start of UTF-16 text: with a byte-order mark any four ASCII characters, and without it those of a cast. */
const UTF16 = {
  'utf-16le': /^(?:\xff\xfe(?:[\t-~]\0){4}|\{\0(?:[\t-~]\0){4})/,
  'utf-16be': /^(?:\xfe\xff(?:\0[\t-~]){4}|\0\{(?:\0[\t-~]){4})/,
};

/** After a byte-order mark, also five characters of any script. A ttyrec's first length would put a control there. */
const MARKED_UTF16 = {
  'utf-16le': /^\xff\xfe(?:[\t\n\r\x1b -\xff]\0|[^][^\0]){5}/,
  'utf-16be': /^\xfe\xff(?:\0[\t\n\r\x1b -\xff]|[^\0][^]){5}/,
};

/** The content of an input. */
export async function decoded(chunks: AsyncIterable<Buffer>, damage: Damage): Promise<ByteSource> {
  let source = new ByteSource(chunks);
  for (let layer = 0; layer < MAX_LAYERS; layer++) {
    const codec = await codecOf(source);
    if (!codec) break;
    source = new ByteSource(inflate(source, codec, damage));
  }
  if ((await source.fill(1)) && [0xff, 0xfe, 0x7b, 0].includes(source.head[0] ?? 0)) await source.fill(10);
  if ((source.head[0] ?? 0) >= 0xfe) await source.fill(12);
  const start = source.head.toString('latin1', 0, 12);
  const signs = [UTF16, MARKED_UTF16].flatMap((patterns) => Object.entries(patterns));
  const encoding = signs.find(([, pattern]) => pattern.test(start))?.[0];
  return encoding ? new ByteSource(fromUtf16(source, encoding)) : source;
}
