// Reads what shells tell terminals: OSC 133 and 633, and the ways of naming the directory.

export type Mark =
  | { readonly kind: 'prompt' | 'continuation' | 'typing' }
  | { readonly kind: 'run'; readonly command: string | undefined }
  | { readonly kind: 'done'; readonly status: number | undefined }
  | { readonly kind: 'line' | 'directory'; readonly text: string };

/** Matches a whole sequence that may be a mark, and captures its content. */
export const MARK = /\x1b\]((?:133;|633;|7;|1337;(?=CurrentDir=|SetUserVar=WEZTERM_PROG=))[^\x07\x1b]*)(?:\x07|\x1b\\)/;

const LETTERS: Record<string, string> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  E: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

/** Turns each run of escaped bytes into the text that they spell. */
const decodeBytes = (text: string, run: RegExp, digits: RegExp, radix: number): string =>
  text.replace(run, (bytes) =>
    bytes === '\\\\' ? '\\' : Buffer.from((bytes.match(digits) ?? []).map((byte) => parseInt(byte, radix))).toString(),
  );

const fromPercent = (text: string): string => decodeBytes(text, /(?:%[\da-f]{2})+/gi, /[\da-f]{2}/gi, 16);

const fromVsCode = (text: string): string => decodeBytes(text, /\\\\|(?:\\x[\da-f]{2})+/gi, /[\da-f]{2}/gi, 16);

const fromDollarQuotes = (text: string): string =>
  text.replace(/((?:\\[0-7]{1,3})+)|\\(.)/gs, (_, octal: string | undefined, letter: string) =>
    octal === undefined ? (LETTERS[letter] ?? letter) : decodeBytes(octal, /.+/, /\d+/g, 8),
  );

/** Undoes `printf %q`. */
const fromQuoted = (text: string): string =>
  text.replace(/\$'((?:\\.|[^\\'])*)'|'([^']*)'|\\(.)/gs, (_, dollar?: string, single?: string, escaped?: string) =>
    dollar === undefined ? (single ?? escaped ?? '') : fromDollarQuotes(dollar),
  );

function commandIn(options: string): string | undefined {
  const encoded = /(?:^|;)cmdline_url=([^;]*)/.exec(options)?.[1];
  if (encoded !== undefined) return fromPercent(encoded);
  const quoted = /(?:^|;)cmdline=(.*)/s.exec(options)?.[1];
  return quoted === undefined ? undefined : fromQuoted(quoted);
}

export const parseStatus = (text: string): number | undefined => (/^-?\d{1,10}$/.test(text) ? Number(text) : undefined);

function directoryIn(address: string): Mark | undefined {
  const [, scheme, path] = /^(file|kitty-shell-cwd):\/\/[^/]*(\/.*)/s.exec(address) ?? [];
  if (path === undefined) return undefined;
  return { kind: 'directory', text: scheme === 'file' ? fromPercent(path) : path };
}

export function parseMark(content: string): Mark | undefined {
  const [code, letter = '', ...options] = content.split(';');
  const rest = content.slice(content.indexOf(';') + 1);
  const [first = ''] = options;
  if (code === '7') return directoryIn(rest);
  if (code === '1337') {
    const value = rest.replace(/^CurrentDir=|^SetUserVar=WEZTERM_PROG=/, '');
    if (rest.startsWith('CurrentDir=')) return { kind: 'directory', text: value };
    return value === '' ? undefined : { kind: 'line', text: Buffer.from(value, 'base64').toString() };
  }
  if (code === '633' && letter === 'P')
    return first.startsWith('Cwd=') ? { kind: 'directory', text: fromVsCode(first.slice('Cwd='.length)) } : undefined;
  switch (letter) {
    case 'A':
    case 'P':
      if (options.includes('k=r')) return undefined;
      return { kind: options.includes('k=s') || options.includes('k=c') ? 'continuation' : 'prompt' };
    case 'B':
      return { kind: 'typing' };
    case 'C':
      return { kind: 'run', command: commandIn(options.join(';')) };
    case 'D':
      return { kind: 'done', status: parseStatus(first) };
    case 'E':
      return { kind: 'line', text: fromVsCode(first) };
    case 'F':
      return { kind: 'continuation' };
    default:
      return undefined;
  }
}
