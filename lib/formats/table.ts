// Every format. A line holds only what must be known before the format's own file is loaded.
import type { DirectoryFormat, FileFormat } from './definition.js';

interface Line<Version extends string> {
  readonly load: () => Promise<FileFormat<Version> | DirectoryFormat>;
  /** The file names that imply it. */
  readonly suffix?: RegExp;
  /** The other formats that such a name suits. */
  readonly suits?: readonly string[];
  /** Such a name is given to other things than recordings, too. */
  readonly looseSuffix?: boolean;
  /** It is not written; or it is not even read, and its `read` refuses it by name. */
  readonly only?: 'read' | 'recognised';
}

const imported = () => import('./imported/index.js');

const TABLE = {
  v1: {
    suffix: /\.json$/i,
    suits: ['v2', 'v3'],
    looseSuffix: true,
    load: async () => (await import('./asciicast/asciicast.js')).v1,
  },
  v2: { suffix: /\.cast$/i, suits: ['v1', 'v3'], load: async () => (await import('./asciicast/asciicast.js')).v2 },
  v3: { load: async () => (await import('./asciicast/asciicast.js')).v3 },
  ttyrec: { suffix: /\.tty(rec)?$/i, load: async () => (await import('./ttyrec.js')).ttyrec },
  script: {
    suffix: /(^|[./])typescript$|\.script$/i,
    suits: ['bsd'],
    looseSuffix: true,
    load: async () => (await import('./script/script.js')).script,
  },
  bsd: { load: async () => (await import('./bsd.js')).bsd },
  termdebug: { suffix: /\.(td|termdebug)$/i, load: async () => (await import('./termdebug/termdebug.js')).termdebug },
  textcast: { load: async () => (await import('./textcast/textcast.js')).textcast },
  raw: { suffix: /\.raw$/i, looseSuffix: true, load: async () => (await import('./raw.js')).raw },
  'sudo-log': { only: 'read', load: async () => (await imported()).sudoLog },
  tlog: { only: 'read', load: async () => (await imported()).tlog },
  terminalizer: { only: 'read', load: async () => (await imported()).terminalizer },
  nle: { only: 'read', load: async () => (await imported()).nle },
  warpgate: { only: 'read', load: async () => (await imported()).warpgate },
  jumpserver: { only: 'read', load: async () => (await imported()).jumpServer },
  'guacamole-dump': { only: 'recognised', load: async () => (await imported()).guacamoleDump },
  'asciinema-frames': { only: 'recognised', load: async () => (await imported()).asciinemaFrames },
  cowrie: { only: 'recognised', load: async () => (await imported()).cowrie },
  'sudo-timing': { only: 'recognised', load: async () => (await imported()).sudoTiming },
  'sudo-details': { only: 'recognised', load: async () => (await imported()).sudoDetails },
} satisfies Record<string, Line<string>>;

export type Format = keyof typeof TABLE;

export type Named<Definition> = Definition & { readonly name: Format };

export type LoadedFormat = Named<FileFormat<Format> | DirectoryFormat>;

const LINES: Record<Format, Line<Format>> = TABLE;
const NAMES = Object.keys(TABLE) as Format[];

/** The formats that can be read, and those that can be written. */
export const FORMATS = NAMES.filter((name) => LINES[name].only !== 'recognised');
export const OUTPUT_FORMATS = NAMES.filter((name) => LINES[name].only === undefined);

/** The format of the pipe. */
export const STREAM_FORMAT: Format = 'v2';

/** The format that a file name implies, compressed or not. */
export const formatFor = (file: string): Format | undefined =>
  NAMES.find((name) => LINES[name].suffix?.test(file.replace(/\.gz$/i, '')));

/** Whether a file name can only be that of a recording. */
export function namesRecording(file: string): boolean {
  const implied = formatFor(file);
  return implied !== undefined && !LINES[implied].looseSuffix;
}

/** Whether a name that implies one format may be given to a file in `format`. */
export const nameSuits = (implied: Format, format: Format): boolean =>
  implied === format || (LINES[implied].suits?.includes(format) ?? false);

export const loadFormat = async (name: Format): Promise<LoadedFormat> => ({ ...(await LINES[name].load()), name });

export const loadAllFormats = (): Promise<LoadedFormat[]> => Promise.all(NAMES.map(loadFormat));
