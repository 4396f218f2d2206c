import type { Header } from '../stream/header.js';
import type { Chunk, Part, Recording } from '../stream/recording.js';
import { writeStream } from '../stream/writer.js';
import { writeV1 } from './asciicast/v1.js';
import { terminalType, writeV3 } from './asciicast/v3.js';
import { type Capacity, fit, type LossReport } from './losses.js';
import type { ScriptFiles } from './script/writer.js';
import type { Format } from './table.js';

type Write = (recording: Recording) => AsyncIterable<Chunk>;

interface Writer {
  readonly load: () => Promise<Write> | Write;
  /** What the format's own definition holds. */
  readonly capacity: Capacity;
  /** Whether it holds everything, given our extensions. */
  readonly extended?: boolean;
}

/** The formats that are one file. */
export type SingleFormat = Exclude<Format, 'script' | 'textcast'>;

const WRITERS: Record<SingleFormat, Writer> = {
  v1: { load: () => writeV1, capacity: { codes: 'o', bytes: false, header: true } },
  v2: { load: () => writeStream, capacity: { codes: 'oimr', bytes: false, header: true }, extended: true },
  v3: { load: () => writeV3, capacity: { codes: 'oimrx', bytes: false, header: true }, extended: true },
  ttyrec: { load: async () => (await import('./ttyrec.js')).writeTtyrec, capacity: { codes: 'or', bytes: true } },
  bsd: {
    load: async () => (await import('./bsd.js')).writeBsd,
    capacity: { codes: 'oi', bytes: true, sizeless: true },
  },
  termdebug: {
    load: async () => (await import('./termdebug/termdebug.js')).writeTermdebug,
    capacity: { codes: 'oirxd', bytes: true, untimed: true },
  },
  raw: { load: async () => (await import('./raw.js')).writeRaw, capacity: { codes: 'o', bytes: true } },
};

export interface WriteOptions extends LossReport {
  readonly format: Format;
  /** Leave out our extensions. */
  readonly strict?: boolean;
  /** The other files of a typescript. */
  readonly script?: ScriptFiles;
}

function strictHeader(header: Header, format: Format): Header {
  if (format === 'v3') return { ...header, termpipe: { term: header.termpipe?.term } };
  const TERM = terminalType(header);
  return { ...header, env: TERM ? { TERM, ...header.env } : header.env, termpipe: undefined };
}

/** The bytes of a recording in a format of one file. */
export async function* encodeRecording(
  recording: Recording,
  options: WriteOptions & { format: SingleFormat },
): AsyncGenerator<Chunk> {
  const { format, strict } = options;
  const { load, capacity, extended } = WRITERS[format];
  const header = strict ? strictHeader(recording.header, format) : recording.header;
  const fitted =
    extended && !strict
      ? recording
      : fit({ ...recording, header }, extended ? `strict ${format}` : format, capacity, options);
  yield* (await load())(fitted);
}

/** The pieces of each file of a recording. A textcast's files are named within its directory. */
export async function* encodeParts(recording: Recording, path: string, options: WriteOptions): AsyncGenerator<Part> {
  const { format, script = {} } = options;
  if (format === 'script') {
    const { isAdvanced, writeScript } = await import('./script/writer.js');
    const files = { output: path, ...script };
    const codes = `ox${files.input === undefined ? '' : 'i'}${isAdvanced(files) ? 'r' : ''}`;
    const name =
      files.timing === undefined ? 'a typescript without --timing' : isAdvanced(files) ? 'script' : 'classic timing';
    yield* writeScript(
      fit(recording, name, { codes, bytes: true, untimed: files.timing === undefined }, options),
      files,
    );
  } else if (format === 'textcast') {
    yield* (await import('./textcast/textcast.js')).writeTextcast(
      fit(recording, format, { codes: 'or', bytes: false }, options),
    );
  } else {
    for await (const data of encodeRecording(recording, { ...options, format })) yield { file: path, data };
  }
}
