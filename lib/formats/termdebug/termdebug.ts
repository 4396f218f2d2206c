// termdebug's recordings: a prologue, then what to expect and what to send. Only sends and resizes have delays.
// What the stream has no code for travels as `d` events: `>MIN` before its send or resize, `expect_suspend`, `interact`.
import type { ByteSource } from '../../io/byte-source.js';
import { quote } from '../../stream/errors.js';
import { Event } from '../../stream/event.js';
import type { Header } from '../../stream/header.js';
import { programOf, shellLine } from '../../stream/program.js';
import { type Batch, prepend, type Recording, textOf } from '../../stream/recording.js';
import type { Size } from '../../stream/size.js';
import { type Micros, MILLISECOND, SECOND } from '../../stream/time.js';
import type { EventDecoder } from '../../stream/utf8.js';
import { terminalType, withoutExtensions } from '../asciicast/v3.js';
import { type FileFormat, oneFile } from '../definition.js';
import type { ReaderContext } from '../reader-context.js';
import { quoteBytes, type Token, Tokenizer } from './tokens.js';

/** Each directive's arguments, spelled as n for a number, s for a string and `>`. A send may repeat them. */
const GRAMMAR: Record<string, { whole: RegExp; usage: string } | undefined> = {
  require_version: { whole: /^n$/, usage: 'N' },
  env: { whole: /^ss$/, usage: '"NAME" "VALUE"' },
  window_size: { whole: /^nn(n(>n)?)?$/, usage: 'COLS ROWS [DELAY [>MIN]]' },
  start: { whole: /^s+$/, usage: '"PROGRAM" "ARG"...' },
  expect: { whole: /^s+$/, usage: '"TEXT"...' },
  send: { whole: /^n(>n)?s$/, usage: 'DELAY [>MIN] "TEXT"' },
  expect_suspend: { whole: /^$/, usage: 'no argument' },
  expect_exit: { whole: /^n$/, usage: 'N' },
  interact: { whole: /^$/, usage: 'no argument' },
};

const PROLOGUE = ['require_version', 'env', 'start'];
const MAX_ARGUMENTS = 4096;

/** `expect_exit` takes no delay, and a replay must know of a slow last step. termdebug passes over a comment. */
export const EXIT_DELAY = /^# the program ends after (\d+) ms\s*$/;

const isTermdebug = (head: Buffer): boolean =>
  /^(?:\s*#[^\n]*\n)*\s*(?:require_version\s+\d|env\s*"[^"]*"\s*"|window_size\s+\d+\s+\d|start\s*"[^\n]*"\s*(?:$|#|expect|send|window_size|interact))/.test(
    head.toString('latin1'),
  );

const utf8 = ({ text }: Token): string => Buffer.from(text, 'latin1').toString();

class Parser {
  size: Partial<Size> = {};
  readonly env = new Map<string, string>();
  start: string[] | undefined;
  version: number | undefined;
  out: Event[] = [];
  private directive: Token | undefined;
  private args: Token[] = [];
  /** Whether the directive has had a whole group of arguments already. */
  private repeating = false;
  private time: Micros = 0;
  private exitDelay = 0;
  private readonly decoders: Record<'o' | 'i', EventDecoder>;

  constructor(private readonly context: ReaderContext) {
    this.decoders = { o: context.decoder('o'), i: context.decoder('i') };
  }

  token(token: Token): void {
    if (token.kind === 'comment') {
      this.exitDelay = Number(EXIT_DELAY.exec(token.text)?.[1] ?? this.exitDelay);
      return;
    }
    if (token.kind === 'word') {
      this.finish(false);
      this.directive = token;
      this.repeating = false;
      return;
    }
    this.directive ??= token;
    const name = this.directive.text;
    const ends =
      name === 'send'
        ? token.kind === 'string'
        : this.args.length >= MAX_ARGUMENTS || (name === 'expect' && token.text.length > MAX_ARGUMENTS);
    this.args.push(token);
    if (!ends) return;
    this.finish(false);
    this.repeating = true;
  }

  end(cutOff: boolean): void {
    this.finish(true);
    if (cutOff) this.context.damage.cutOff();
    for (const decoder of Object.values(this.decoders)) decoder.end(this.time, this.out);
  }

  private finish(last: boolean): void {
    const { directive, args, context } = this;
    this.args = [];
    if (!directive || (this.repeating && args.length === 0)) return;
    const { text: name, line } = directive;
    const rule = Object.hasOwn(GRAMMAR, name) ? GRAMMAR[name] : undefined;
    if (!rule?.whole.test(args.map(({ kind }) => kind.charAt(0)).join(''))) {
      const atEnd = last && this.start && (rule ?? args.length === 0);
      if (atEnd) context.damage.cutOff();
      else
        context.damage.bad(
          line,
          rule ? `${name} takes ${rule.usage}` : `${quote(name)} is not a directive of termdebug`,
        );
    } else if (name !== 'window_size' && PROLOGUE.includes(name) === (this.start !== undefined)) {
      context.damage.bad(line, this.start ? `${name} cannot come after start` : `${name} cannot come before start`);
    } else this.act(name, args, line);
  }

  private act(name: string, args: readonly Token[], line: number): void {
    const numbers = args.flatMap(({ kind, text }) => (kind === 'number' ? [Number(text)] : []));
    const bytes = (): Buffer =>
      Buffer.from(args.map(({ kind, text }) => (kind === 'string' ? text : '')).join(''), 'latin1');
    const [first = 0, second = 0] = numbers;
    if (name === 'require_version') {
      if (first !== 1 && first !== 2) this.context.damage.bad(line, 'only versions 1 and 2 can be read');
      this.version = first;
    } else if (name === 'env') this.env.set(...(args.map(utf8) as [string, string]));
    else if (name === 'start') this.start = args.map(utf8);
    else if (name === 'expect') this.decoders.o.push(this.time, bytes(), this.out);
    else if (name === 'send') this.decoders.i.push(this.wait(numbers, line), bytes(), this.out);
    else if (name === 'expect_exit') this.out.push(Event.of(this.wait([this.exitDelay], line), 'x', String(first)));
    else if (name !== 'window_size') this.out.push(Event.of(this.time, 'd', name));
    else if (this.start) this.out.push(...this.context.resize(this.wait(numbers.slice(2), line), first, second, line));
    else this.size = { cols: first, rows: second };
  }

  private wait([delay = 0, least]: readonly number[], line: number): Micros {
    if (Number.isSafeInteger(this.time + delay * MILLISECOND)) this.time += delay * MILLISECOND;
    else this.context.damage.bad(line, 'the delay is centuries long');
    if (least !== undefined) this.out.push(Event.of(this.time, 'd', `>${least}`));
    return this.time;
  }
}

async function readTermdebug(source: ByteSource, context: ReaderContext): Promise<Recording> {
  const parser = new Parser(context);
  async function* parse(): AsyncGenerator<Batch> {
    const tokenizer = new Tokenizer(context.damage);
    for await (const chunk of source) {
      for (const token of tokenizer.push(chunk.toString('latin1'))) parser.token(token);
      if (parser.start) yield parser.out.splice(0);
    }
    for (const token of tokenizer.push('\n')) parser.token(token);
    parser.end(tokenizer.unfinished);
    yield parser.out;
  }
  const rest = parse();
  const first = await rest.next();
  const { start, size, env, version } = parser;
  if (!start) throw context.damage.error(undefined, 'there is no start line; add one, such as start "sh"');
  const fields = {
    command: shellLine(start),
    env: Object.fromEntries(env),
    termpipe: { start, require_version: version },
  };
  return { header: context.header(size, fields), batches: prepend(first, rest) };
}

const quoted = (text: string): string => quoteBytes(Buffer.from(text));

function prologue(header: Header): string {
  const version = header.termpipe?.require_version;
  const TERM = terminalType(header);
  const lines = [
    ...(version === 1 || version === 2 ? [`require_version ${version}`] : []),
    ...Object.entries({ ...header.env, ...(TERM === undefined ? {} : { TERM }) }).map(
      (pair) => `env ${pair.map(quoted).join(' ')}`,
    ),
    `window_size ${header.width} ${header.height}`,
    `start ${programOf(header).map(quoted).join(' ')}`,
  ];
  return lines.map((line) => `${line}\n`).join('');
}

async function* writeTermdebug({ header, batches }: Recording): AsyncGenerator<string> {
  yield prologue(header);
  let written = 0;
  let least = '';
  let expecting = false;
  /** Counts from the last delay, not from the last output, so that no time is lost. */
  const delay = (time: Micros): string => {
    const now = Math.round(time / MILLISECOND);
    const text = `${now - written}${least}`;
    written = now;
    least = '';
    return text;
  };
  const directive = (event: Event): string | undefined => {
    const { code, text, time } = event;
    if (code === 'o') {
      const strings = quoteBytes(event.toBytes()).replace(/\\(?:015|[^])/g, (escape) =>
        escape === '\\015' ? '\\r"\n\t"' : escape,
      );
      return text === '' ? undefined : `${expecting ? '\t' : 'expect '}${strings.replace(/\n\t""$/, '')}`;
    }
    if (code === 'i') return `send ${delay(time)} ${quoteBytes(event.toBytes())}`;
    if (code === 'r') return `window_size ${text.replace('x', ' ')} ${delay(time)}`;
    if (code === 'x') {
      const isSlowTest = header.termpipe?.start !== undefined && time - written * MILLISECOND >= SECOND;
      const note = isSlowTest ? `# the program ends after ${Math.round(time / MILLISECOND) - written} ms\n` : '';
      return /^\d+$/.test(text) ? `${note}expect_exit ${text}` : undefined;
    }
    if (/^>\d+$/.test(text)) least = ` ${text}`;
    return text === 'expect_suspend' || text === 'interact' ? text : undefined;
  };
  yield* textOf(batches, {
    event(event, out) {
      const line = directive(event);
      if (line === undefined) return;
      out.push(`${line}\n`);
      expecting = event.code === 'o';
    },
  });
}

export const termdebug: FileFormat = {
  replays: true,
  byteOrderMark: true,
  detect: (_, text) => isTermdebug(Buffer.from(text)),
  read: readTermdebug,
  writer: {
    capacity: () => ({ codes: 'oirxd', bytes: true, untimed: true }),
    write: oneFile(writeTermdebug),
    strictHeader: withoutExtensions,
    keepsEnv: true,
  },
};
