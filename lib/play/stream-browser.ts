// Watches live streams on the user's terminal, and chooses among them.
import { inForeground } from '../pty/process-state.js';
import type { Tty } from '../pty/tty.js';
import { CSI } from '../screen/escapes.js';
import { splitKeys } from '../screen/keys.js';
import { moveTo } from '../screen/paint.js';
import { fitWidth } from '../screen/width.js';
import { explain, printable } from '../stream/errors.js';
import { sizeOf } from '../stream/header.js';
import type { Recording } from '../stream/recording.js';
import { parseSize, type Size } from '../stream/size.js';
import { View } from './view.js';

export interface Streams<T> {
  list(): Promise<readonly T[]>;
  /** A heading and a line for each, with `margin` columns to spare. */
  table(streams: readonly T[], window: Size, margin: number): string[];
  open(stream: T, signal: AbortSignal): Promise<Recording>;
}

const LETTERS = 'abcdefghijklmnoprstuvwxyz';
const REFRESH_MS = 1000;
const ENTER_MENU = `${CSI}?1049h${CSI}?25l`;
const LEAVE_MENU = `${CSI}?1049l${CSI}?25h`;

export class Browser {
  private onKey: (key: string) => void = () => undefined;
  private onResize: () => void = () => undefined;
  private tidy: () => void = () => undefined;

  constructor(private readonly terminal: Tty) {
    terminal.onResize(() => this.onResize());
    if (!inForeground()) return;
    terminal.enterRaw({ signals: true });
    terminal
      .input()
      .setEncoding('utf8')
      .on('data', (keys: string) => splitKeys(keys).forEach((key) => this.onKey(key)));
  }

  close(): void {
    this.tidy();
    this.terminal.close();
  }

  /** Shows events as they come, until the stream ends or q is pressed. */
  async watch(open: (signal: AbortSignal) => Promise<Recording>): Promise<void> {
    const stop = new AbortController();
    this.onKey = (key) => key === 'q' && stop.abort();
    try {
      const { header, batches } = await open(stop.signal);
      const view = new View(this.terminal, sizeOf(header));
      this.onResize = () => view.refresh();
      this.tidy = () => view.close();
      view.emulate();
      for await (const batch of batches) {
        let output = '';
        for (const { code, text } of batch) {
          if (code === 'o') output += text;
          if (code !== 'r') continue;
          view.write(output);
          view.resize(parseSize(text));
          output = '';
        }
        view.write(output);
      }
    } catch (error) {
      if (!stop.signal.aborted) throw error;
    } finally {
      this.tidy();
    }
  }

  /** Shows the menu until q is pressed. */
  async browse<T>(source: Streams<T>): Promise<void> {
    let streams = await source.list();
    for (let note = ''; ;) {
      const choice = await this.choose(source, streams, note);
      if (choice === undefined) return;
      note = await this.watch((signal) => source.open(choice, signal)).then(() => '', explain);
      streams = await source.list().catch(() => []);
    }
  }

  private async choose<T>(source: Streams<T>, first: readonly T[], firstNote: string): Promise<T | undefined> {
    const { terminal } = this;
    let streams = first;
    let note = firstNote;
    let page = 0;
    let size = terminal.size();
    let open = true;
    let busy = false;
    let shown: readonly T[] = [];
    const draw = (): void => {
      const perPage = Math.max(1, Math.min(LETTERS.length, size.rows - 4));
      const pages = Math.max(1, Math.ceil(streams.length / perPage));
      page = Math.max(0, Math.min(page, pages - 1));
      shown = streams.slice(page * perPage, (page + 1) * perPage);
      const table = source
        .table(shown, size, 3)
        .map((line, row) => `${row === 0 ? '  ' : `${LETTERS.charAt(row - 1)})`} ${line}`);
      const help = `${pages > 1 ? `page ${page + 1}/${pages}, < > turn; ` : ''}a letter watches, q goes back or quits`;
      const lines = [
        ...table,
        '',
        ...[note || (streams.length === 0 ? 'Nobody is streaming.' : ''), help]
          .filter(Boolean)
          .map((line) => fitWidth(printable(line), size.cols)),
      ];
      if (open)
        terminal.write(
          `${lines
            .slice(0, size.rows)
            .map((line, row) => `${moveTo(0, row)}${CSI}2K${line}`)
            .join('')}${lines.length < size.rows ? `${moveTo(0, lines.length)}${CSI}J` : ''}`,
        );
    };
    const refresh = async (): Promise<void> => {
      if (busy) return;
      busy = true;
      [streams, note] = await source.list().then(
        (list): [readonly T[], string] => [list, ''],
        (error: unknown): [T[], string] => [[], explain(error)],
      );
      busy = false;
      draw();
    };
    const timer = setInterval(() => void refresh(), REFRESH_MS);
    this.tidy = () => {
      clearInterval(timer);
      if (open) terminal.write(LEAVE_MENU);
      open = false;
    };
    this.onResize = () => {
      size = terminal.size();
      draw();
    };
    terminal.write(ENTER_MENU);
    draw();
    return new Promise<T | undefined>((done) => {
      this.onKey = (key) => {
        const chosen = key.length === 1 ? shown[LETTERS.indexOf(key)] : undefined;
        if (key === 'q' || chosen !== undefined) return done(chosen);
        page += Number(key === '>') - Number(key === '<');
        draw();
      };
    }).finally(this.tidy);
  }
}
