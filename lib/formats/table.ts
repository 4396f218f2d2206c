export const FORMATS = ['v1', 'v2', 'v3', 'ttyrec', 'script', 'bsd', 'termdebug', 'textcast', 'raw'] as const;

export type Format = (typeof FORMATS)[number];

const FILE_NAMES: readonly (readonly [RegExp, Format])[] = [
  [/\.cast$/i, 'v2'],
  [/\.json$/i, 'v1'],
  [/\.tty(rec)?$/i, 'ttyrec'],
  [/(^|[./])typescript$|\.script$/i, 'script'],
  [/\.(td|termdebug)$/i, 'termdebug'],
  [/\.raw$/i, 'raw'],
];

/** The format that a file name implies, compressed or not. */
export const formatFor = (name: string): Format | undefined =>
  FILE_NAMES.find(([pattern]) => pattern.test(name.replace(/\.gz$/i, '')))?.[1];

export const isBinaryFormat = (format: Format): boolean => format === 'ttyrec' || format === 'bsd';
