// The log of script(1): a start line, the bytes, one more LF and a done line, perhaps several times over. Those lines
// end in a bare LF, which a terminal's output seldom does. They are translated, but their dates and field names are not.
import type { ByteSource } from '../../io/byte-source.js';
import { Event } from '../../stream/event.js';
import { type Header, sizeOf } from '../../stream/header.js';
import type { Batch, Recording } from '../../stream/recording.js';
import { sameSize, type Size } from '../../stream/size.js';
import { withExactLineEnds } from '../line-ends.js';
import type { ReaderContext } from '../reader-context.js';

/** What a start or done line tells. */
export interface Notes {
  timestamp?: number;
  command?: string;
  term?: string;
  cols?: number;
  rows?: number;
  status?: string;
}

export type Piece = { kind: 'start' | 'done'; notes: Notes; line: string } | { kind: 'data'; bytes: Buffer };

const MAX_LINE = 16 * 1024;

const ISO_DATE = /\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:[+-]\d\d:?\d\d)?/;
const CTIME = /\b[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d \d{4}$/;

/** From util-linux 2.33 on. COMMAND is not escaped, so it takes what the other fields leave. */
const START_FIELDS =
  / \[(?=[CTL<])(?:COMMAND="(.*?)" ?)?(?:<[^>]*>|(?:TERM="([^"]*)" ?)?(?:TTY="[^"]*" ?)?(?:COLUMNS="(-?\d+)" LINES="(-?\d+)")?)\]$/;
const DONE_FIELDS = / \[(?:<[^>]*>|[\p{L}_]+=\W{1,2}(\d+)\W{1,2})\]$/u;

/** Before that, the line has only the word for script, a few more, and a date in the locale's form. */
const OLD_LINE = new RegExp(
  '^(?:S[cz]?k?r[iy]pt|Сценар|Скрипт|スクリプト|脚本|指令稿|命令稿)[^[\\]]{0,40}?' +
    '(?:\\d{4}\\D[^[\\]]{0,40}\\d[:時时]\\d\\d|\\d:\\d\\d[^[\\]]{0,30}\\d{4})[^[\\]]{0,30}$',
);

export function dateIn(line: string): number | undefined {
  const iso = ISO_DATE.exec(line)?.[0];
  // A date with no zone is taken as UTC, so that the result is the same everywhere.
  const date = iso ? iso.replace(' ', 'T') + (iso.length > 19 ? '' : 'Z') : `${CTIME.exec(line)?.[0] ?? ''} UTC`;
  return Date.parse(date) > 0 ? Date.parse(date) / 1000 : undefined;
}

/** A log can have lines such as "Script failed at DATE". In English, only the exact words count. */
const isOldLine = (line: string): boolean =>
  OLD_LINE.test(line) && !/^Script\S*(:| .*\b(at|on|in|with|for|after)\b| \w+ed\b)/.test(line);

/** Guacamole's typescripts have these in place of the start and done lines. */
const GUACAMOLE = { start: '[BEGIN TYPESCRIPT]', done: '[END TYPESCRIPT]' };

function startNotes(line: string): Notes | undefined {
  if (line === GUACAMOLE.start) return {};
  const fields = ISO_DATE.test(line) ? START_FIELDS.exec(line) : null;
  if (line.startsWith('Script done')) return undefined;
  if (!fields && !line.startsWith('Script started on ') && !isOldLine(line)) return undefined;
  const [cols, rows] = [fields?.[3], fields?.[4]].map((count) => Math.max(0, Number(count ?? 0)));
  return { timestamp: dateIn(line), command: fields?.[1], term: fields?.[2], cols, rows };
}

function doneNotes(line: string): Notes | undefined {
  if (line === GUACAMOLE.done) return {};
  const fields = ISO_DATE.test(line) ? DONE_FIELDS.exec(line) : null;
  if (line.startsWith('Script started')) return undefined;
  return fields || line.startsWith('Script done on ') || isOldLine(line) ? { status: fields?.[1] } : undefined;
}

const utf8 = (latin1: string): string => Buffer.from(latin1, 'latin1').toString();

export function isTypescript(head: Buffer): boolean {
  const [line = ''] = head.toString().split(/\r?\n/, 1);
  return startNotes(line) !== undefined;
}

/** Splits a log, given as Latin-1 text, into its own lines and the recorded bytes. */
class Splitter {
  private text = '';
  /** At the start of the input, just after a done line, or within the bytes. */
  private place: 'first' | 'between' | 'inside' = 'first';
  /** A log that was copied as text can have CR on its own lines too. */
  private ownEnd = /(?<!\r)\n/g;

  /** Unless `nested`, only the first line and the last can be the log's own. */
  constructor(private readonly nested: boolean) {}

  *push(more: string, last: boolean): Generator<Piece> {
    this.text += more;
    for (;;) {
      const ready = last || this.text.length > MAX_LINE;
      if (this.place !== 'inside') {
        // BSD's command is on the second line, so wait for as much as tells.
        const [whole, line = '', end] = /^\n?([^\r\n]*)(\r?\n)/.exec(this.text) ?? [''];
        const rest = this.text.slice(whole.length);
        const isBsd = CTIME.test(line);
        const unsure = isBsd && ('Command: '.startsWith(rest) || /^Command: [^\r\n]*$/.test(rest));
        if (!ready && (line === '' || unsure)) return;
        const [second, command] = (isBsd ? /^Command: ([^\r\n]*)\n/.exec(rest) : null) ?? [''];
        const notes = startNotes(utf8(line));
        if (notes) {
          if (end === '\r\n') this.ownEnd = /\n/g;
          this.text = rest.slice(second.length);
          yield {
            kind: 'start',
            line: utf8(line),
            notes: command === undefined ? notes : { ...notes, command: utf8(command) },
          };
        } else if (this.place === 'between' && this.text === '\n') this.text = '';
        this.place = 'inside';
      }
      if (!(yield* this.findOwnLine(last))) break;
    }
    // What may be the start of a trailer waits.
    const held = last
      ? ''
      : (/(?:\nCommand exit status: \d+)?(?:\n[^\n]*){1,2}$/.exec(this.text.slice(-MAX_LINE))?.[0] ??
        this.text.slice(-MAX_LINE));
    yield* this.data(this.text.length - held.length, this.text.length - held.length);
  }

  private *findOwnLine(last: boolean): Generator<Piece, boolean> {
    const { text } = this;
    for (const { index: end } of text.matchAll(this.ownEnd)) {
      const start = end === 0 ? 0 : text.lastIndexOf('\n', end - 1) + 1;
      const line = text.slice(start, end);
      if (line.length > MAX_LINE || !/\d(?::|\xe6..)\d\d|^Script done on |^\[END /.test(line)) continue;
      const notes = start > 0 && (this.nested || (last && end === text.length - 1)) && doneNotes(utf8(line).trimEnd());
      if (notes) {
        const bsd = /\nCommand exit status: (\d+)\n$/.exec(text.slice(Math.max(0, start - 40), start));
        yield* this.data(start - (bsd?.[0].length ?? 1), end + 1);
        yield { kind: 'done', line: `\r\n${utf8(line).trimEnd()}`, notes: bsd ? { status: bsd[1] } : notes };
        this.place = 'between';
        return true;
      }
      // A session that was killed has no done line, and the next starts wherever it stopped.
      const at = start + Math.max(0, line.indexOf('Script started on '));
      if (!this.nested || text.slice(at, end).includes('\r') || !startNotes(utf8(text.slice(at, end)))) continue;
      yield* this.data(at, at);
      this.place = 'between';
      return true;
    }
    return false;
  }

  private *data(end: number, next: number): Generator<Piece> {
    const bytes = Buffer.from(this.text.slice(0, end), 'latin1');
    this.text = this.text.slice(next);
    if (bytes.length > 0) yield { kind: 'data', bytes };
  }
}

export async function* splitLog(chunks: AsyncIterable<Buffer>, nested = true): AsyncGenerator<Piece> {
  const splitter = new Splitter(nested);
  for await (const chunk of chunks) yield* splitter.push(chunk.toString('latin1'), false);
  yield* splitter.push('', true);
}

export const headerFrom = (notes: Notes, context: ReaderContext, shell?: string): Header =>
  context.header(notes, {
    timestamp: notes.timestamp,
    command: notes.command,
    env: { SHELL: shell, TERM: notes.term },
  });

/** Reads a log that has no timing. Everything happens at time 0. */
export async function readTypescript(source: ByteSource, context: ReaderContext): Promise<Recording> {
  const pieces = splitLog(source);
  const first = await pieces.next();
  const start = !first.done && first.value.kind === 'start' ? first.value.notes : undefined;
  // With no start line, only --from can have made this a typescript.
  const header = start ? headerFrom(start, context) : withExactLineEnds(headerFrom({}, context));
  async function* batches(): AsyncGenerator<Batch> {
    const decoder = context.decoder('o');
    let size: Size = sizeOf(header);
    let status: string | undefined = undefined;
    let batch: Event[] = [];
    for (let next = first; !next.done; next = await pieces.next()) {
      const piece = next.value;
      if (piece.kind === 'data') decoder.push(0, piece.bytes, batch);
      else {
        if (context.options.scriptLines) batch.push(Event.of(0, 'o', `${piece.line}\r\n`));
        const { cols, rows } = piece.notes;
        if (cols && rows && !sameSize(size, { cols, rows }))
          batch.push(...context.resize(0, cols, rows, 'a start line'));
        if (cols && rows) size = { cols, rows };
        ({ status } = piece.notes);
      }
      if (batch.length > 0) yield batch;
      batch = [];
    }
    decoder.end(0, batch);
    yield status === undefined ? batch : [...batch, Event.of(0, 'x', status)];
  }
  return { header, batches: batches() };
}
