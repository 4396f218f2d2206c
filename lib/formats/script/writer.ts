// Writes what util-linux's script(1) writes, and scriptreplay(1) plays.
import type { Event } from '../../stream/event.js';
import type { Part, Recording } from '../../stream/recording.js';
import { parseSize } from '../../stream/size.js';
import { type Micros, SECOND } from '../../stream/time.js';
import { terminalType } from '../asciicast/v3.js';
import { joinData } from '../raw.js';
import { isAdvanced, type ScriptFiles } from './file-set.js';

/** scriptreplay reads the decimals as a count of microseconds, so there must be six. */
const sixDecimals = (time: Micros): string => `${Math.floor(time / SECOND)}.${String(time % SECOND).padStart(6, '0')}`;

const oneLine = (text: string | undefined): string | undefined => text?.replace(/[\x00-\x1f]/g, ' ');

const date = (seconds: number): string =>
  new Date(Math.min(seconds, 253402300799) * 1000).toISOString().replace('T', ' ').replace(/\..*/, '+00:00');

export async function* writeScript({ header, batches }: Recording, files: ScriptFiles): AsyncGenerator<Part> {
  const { output, input, timing } = files;
  const advanced = isAdvanced(files);
  const logs = [...new Set([output, input])].filter((name) => name !== undefined);
  const logOf = ({ code }: Event): string | undefined => (code === 'o' ? output : code === 'i' ? input : undefined);
  const started = header.timestamp ?? 0;
  const COMMAND = oneLine(header.command);
  const TERM = oneLine(terminalType(header))?.replaceAll('"', '');
  const terminal = { TERM, COLUMNS: header.width, LINES: header.height };
  const list = (
    facts: Record<string, string | number | undefined>,
    form: (name: string, value: string | number) => string,
  ): string[] => Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [form(name, value)]));
  const fields = (facts: Parameters<typeof list>[0]): string =>
    list(facts, (name, value) => `${name}="${value}"`).join(' ');
  const entries = (facts: Parameters<typeof list>[0]): string =>
    list(facts, (name, value) => `H 0.000000 ${name} ${value}\n`).join('');

  for (const file of logs)
    yield { file, data: `Script started on ${date(started)} [${fields({ COMMAND, ...terminal })}]\n` };
  if (timing !== undefined) {
    const [TIMING_LOG, OUTPUT_LOG, INPUT_LOG] = [timing, output, input].map((name) =>
      name === '-' ? undefined : oneLine(name),
    );
    const facts = {
      START_TIME: date(started),
      ...terminal,
      SHELL: oneLine(header.env?.SHELL),
      COMMAND,
      TIMING_LOG,
      OUTPUT_LOG,
      INPUT_LOG,
    };
    yield { file: timing, data: advanced ? entries(facts) : '' };
  }

  let written: Micros = 0;
  let latest: Micros = 0;
  let status: string | undefined;
  const delay = (): string => {
    const pause = latest - written;
    written = latest;
    return sixDecimals(pause);
  };
  for await (const batch of batches) {
    let lines = '';
    for (const event of batch) {
      latest = event.time;
      if (event.code === 'x') status = /^\d+$/.test(event.text) ? event.text : undefined;
      const size = event.code === 'r' && advanced ? parseSize(event.text) : undefined;
      if (size) lines += `S ${delay()} SIGWINCH ROWS=${size.rows} COLS=${size.cols}\n`;
      // scriptreplay aborts at a count of 0.
      if (logOf(event) === undefined || event.text === '') continue;
      lines += `${advanced ? `${event.code.toUpperCase()} ` : ''}${delay()} ${event.bytes?.length ?? Buffer.byteLength(event.text)}\n`;
    }
    for (const file of logs) yield { file, data: joinData(batch.filter((event) => logOf(event) === file)) };
    if (timing !== undefined) yield { file: timing, data: lines };
  }

  const ending = status === undefined ? '' : ` [${fields({ COMMAND_EXIT_CODE: status })}]`;
  for (const file of logs) yield { file, data: `\nScript done on ${date(started + latest / SECOND)}${ending}\n` };
  if (timing !== undefined && advanced) {
    yield { file: timing, data: `H ${delay()} DURATION ${sixDecimals(latest)}\n${entries({ EXIT_CODE: status })}` };
  }
}
