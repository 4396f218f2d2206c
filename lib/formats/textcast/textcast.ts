// App::Textcast: a directory of numbered files that repaint rows, and an index with a Perl hash on each line.
import { closeSync, existsSync, fstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileChunks, openPlainFile } from '../../io/file-chunks.js';
import type { Damage } from '../../stream/damage.js';
import { quote } from '../../stream/errors.js';
import type { Event } from '../../stream/event.js';
import { sizeOf } from '../../stream/header.js';
import { EVENT_TOO_LARGE, MAX_EVENT_BYTES } from '../../stream/limits.js';
import { readLines } from '../../stream/line-splitting.js';
import { type Batch, type Part, prepend, type Recording } from '../../stream/recording.js';
import { parseSize, sameSize, type Size } from '../../stream/size.js';
import { fromSeconds, type Micros, MILLISECOND } from '../../stream/time.js';
import type { DirectoryFormat } from '../definition.js';
import type { ReaderContext } from '../reader-context.js';

const ENTRY =
  /^\{file => (\d+), delay => (\d+\.\d+), cursor_x => \d+, cursor_y => (\d+), size => \d+, terminal_rows => (\d+), terminal_columns => (\d+), \},$/;

/** A row as the recorder paints it: its number, and its text padded to the full width. */
const ROW = /\x1b\[(\d+)H([^\r]*)\r/g;

interface Frame {
  readonly seconds: number;
  readonly bytes: Buffer;
  /** The recorder's real terminal. */
  readonly terminal: Size;
  /** What the frame needs, as far as it tells. The recorder's emulator may have had another size. */
  readonly painted: { cols: number | undefined; rows: number };
}

function readFrameFile(path: string, damage: Damage): Buffer {
  const fd = openPlainFile(path);
  try {
    if (fstatSync(fd).size > MAX_EVENT_BYTES) throw damage.of(path).error(undefined, EVENT_TOO_LARGE);
    return readFileSync(fd);
  } finally {
    closeSync(fd);
  }
}

function paintedSize(bytes: Buffer, cursorRow: number): Frame['painted'] {
  const painted: Frame['painted'] = { cols: undefined, rows: cursorRow };
  for (const [, row, text = ''] of bytes.toString('latin1').matchAll(ROW)) {
    const cells = text.replace(/\x1b\[[\d;]*m/g, '');
    if (/^[ -~]+$/.test(cells)) painted.cols = cells.length;
    painted.rows = Math.max(painted.rows, Number(row));
  }
  return painted;
}

async function* readFrames(folder: string, context: ReaderContext): AsyncGenerator<Frame> {
  const damage = context.damage.of(join(folder, 'index'));
  let line = 0;
  let seconds = 0;
  let badLine: number | undefined;
  for await (const lines of readLines(fileChunks(openPlainFile(join(folder, 'index'))), damage)) {
    for (const text of lines) {
      line++;
      if (text.trim() === '') continue;
      if (badLine !== undefined) damage.bad(badLine, 'this is not an entry of a textcast');
      const [, file, delay, cursorRow, rows, cols] = ENTRY.exec(text.trim()) ?? [];
      badLine = file === undefined || fromSeconds(Number(delay) + seconds) > Number.MAX_SAFE_INTEGER ? line : undefined;
      if (file === undefined || badLine !== undefined) continue;
      seconds += Number(delay);
      if (!existsSync(join(folder, file))) {
        damage.notice(line, `the frame file ${quote(file)} is missing; skipped`);
        continue;
      }
      const bytes = readFrameFile(join(folder, file), damage);
      yield {
        seconds,
        bytes,
        terminal: { cols: Number(cols), rows: Number(rows) },
        painted: paintedSize(bytes, Number(cursorRow)),
      };
    }
  }
  if (badLine === 1) throw damage.error(1, 'this is not the index of a textcast');
  if (badLine !== undefined) damage.cutOff(badLine);
}

const sizeFor = ({ terminal, painted }: Frame): Size => ({
  cols: painted.cols ?? terminal.cols,
  rows: Math.max(terminal.rows, painted.rows),
});

async function readTextcast(folder: string, context: ReaderContext): Promise<Recording> {
  const frames = readFrames(folder, context);
  const first = await frames.next();
  if (first.done) throw context.damage.error(undefined, 'the textcast is empty');
  let { terminal } = first.value;
  let size = sizeFor(first.value);
  const header = context.header(size);
  async function* batches(): AsyncGenerator<Batch> {
    const decoder = context.decoder('o');
    let time: Micros = 0;
    for await (const frame of prepend(first, frames)) {
      time = fromSeconds(frame.seconds);
      const base = sameSize(terminal, frame.terminal) ? size : frame.terminal;
      const needed = {
        cols: Math.max(base.cols, frame.painted.cols ?? 0),
        rows: Math.max(base.rows, frame.painted.rows),
      };
      const batch = sameSize(size, needed) ? [] : context.resize(time, needed.cols, needed.rows, 'index');
      size = needed;
      terminal = frame.terminal;
      decoder.push(time, frame.bytes, batch);
      yield batch;
    }
    const rest: Event[] = [];
    decoder.end(time, rest);
    yield rest;
  }
  return { header, batches: batches() };
}

/** Takes output in which each event repaints rows and then places the cursor. */
async function* writeTextcast({ header, batches }: Recording): AsyncGenerator<Part> {
  let size = sizeOf(header);
  let file = 0;
  let written = 0;
  for await (const batch of batches) {
    for (const { code, text, time } of batch) {
      if (code === 'r') size = parseSize(text);
      if (code !== 'o') continue;
      const [, y = 1, x = 1] = /\x1b\[(\d+);(\d+)H$/.exec(text.slice(-20)) ?? [];
      const now = Math.round(time / MILLISECOND);
      const delay = ((now - written) / 1000).toFixed(3);
      written = now;
      const fields = {
        file,
        delay,
        cursor_x: x,
        cursor_y: y,
        size: Buffer.byteLength(text),
        terminal_rows: size.rows,
        terminal_columns: size.cols,
      };
      yield { file: String(file++), data: text };
      yield {
        file: 'index',
        data: `{${Object.entries(fields)
          .map(([key, value]) => `${key} => ${value}, `)
          .join('')}},\n`,
      };
    }
  }
}

export const textcast: DirectoryFormat = {
  directory: true,
  ownFiles: /^(index|\d+)$/,
  detect: (folder) => existsSync(join(folder, 'index')),
  read: readTextcast,
  lacks: 'ix',
  writer: {
    // Only writing needs the emulator.
    prepare: async (recording) => (await import('./repaint-rows.js')).repaintRows(recording),
    capacity: () => ({ codes: 'or', bytes: false }),
    write: writeTextcast,
  },
};
