// terminalizer: a YAML or JSON document of `config` and `records`, each of which is a delay in milliseconds and output.
import type { ByteSource } from '../../io/byte-source.js';
import type { Damage } from '../../stream/damage.js';
import { explain, TermpipeError } from '../../stream/errors.js';
import { EventBuilder, timeOf } from '../../stream/event-value.js';
import type { Event } from '../../stream/event.js';
import { type Header, isRecord } from '../../stream/header.js';
import type { Batch, Recording } from '../../stream/recording.js';
import { parseDecimal } from '../../stream/time.js';
import type { FileFormat } from '../definition.js';
import type { ReaderContext } from '../reader-context.js';
import { textIn } from './entries.js';
import { readDocument } from './terminalizer-document.js';

const COLOURS = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'];
const PALETTE = [...COLOURS.map((name) => name.toLowerCase()), ...COLOURS.map((name) => `bright${name}`)];

function isTerminalizer(text: string): boolean {
  const body = text.replace(/^(?:[ \t]*#.*|---[ \t]*)$/gm, '').trimStart();
  if (!/^(?:\{\s*)?"?(?:config|records)"?\s*:/.test(body)) return false;
  return (
    text.startsWith('# The configurations that used for the recording') ||
    /\b(?:frameDelay|maxIdleTime|frameBox)"?\s*:|\brecords"?\s*:[\s[{-]*"?(?:delay|content)"?\s*:/.test(body)
  );
}

/** YAML's scalars are all read as text, so that `content: 007` stays as it was typed. */
const isNull = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === 'string' && /^(?:|~|null)$/i.test(value));

const setting = (value: unknown): string | undefined => (isNull(value) ? undefined : textIn(value));

const numberIn = (value: unknown): number | undefined =>
  typeof value === 'number' ? value : parseDecimal(textIn(value) ?? '');

const section = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

function themeOf({ foreground, background, ...colours }: Record<string, unknown>): unknown {
  if (foreground === undefined) return undefined;
  const palette = PALETTE.flatMap((name) => textIn(colours[name]) ?? []).join(':');
  return { fg: foreground, bg: background === 'transparent' ? colours.black : background, palette };
}

function headerOf(config: Record<string, unknown>, context: ReaderContext): Header {
  const idle = numberIn(config.maxIdleTime);
  const env = section(config.env);
  if (numberIn(config.frameDelay) !== undefined)
    context.damage.notice(undefined, 'frameDelay is not applied, and the recorded delays are kept; see tquantize');
  return context.header(
    { cols: numberIn(config.cols), rows: numberIn(config.rows) },
    {
      idle_time_limit: idle ? idle / 1000 : undefined,
      command: setting(config.command),
      title: setting(section(config.frameBox).title),
      env: { TERM: setting(env.TERM), SHELL: setting(env.SHELL) },
      theme: themeOf(section(config.theme)),
    },
  );
}

async function* readBatches(records: AsyncIterable<unknown[]>, damage: Damage): AsyncGenerator<Batch> {
  const builder = new EventBuilder();
  let milliseconds = 0;
  let count = 0;
  function add(record: unknown, out: Event[]): void {
    const { delay, content } = section(record);
    const pause = isNull(delay) ? 0 : numberIn(delay);
    const text = typeof content === 'number' || typeof content === 'boolean' ? String(content) : content;
    if (pause === undefined || pause < 0 || typeof text !== 'string')
      throw new TermpipeError('this is not a record with a delay in milliseconds and a content');
    const event = builder.build(timeOf((milliseconds + pause) / 1000), 'o', text, false);
    milliseconds += pause;
    if (event) out.push(event);
  }
  for await (const some of records) {
    const batch: Event[] = [];
    try {
      for (const record of some) {
        count++;
        try {
          add(record, batch);
        } catch (error) {
          damage.bad(`record ${count}`, explain(error));
        }
      }
    } finally {
      if (batch.length > 0) yield batch;
    }
  }
}

async function readTerminalizer(source: ByteSource, context: ReaderContext): Promise<Recording> {
  const { config, records } = await readDocument(source, context.damage);
  return { header: headerOf(section(config), context), batches: readBatches(records, context.damage) };
}

export const terminalizer: FileFormat = {
  detect: (_, text) => isTerminalizer(text),
  certainty: 'likely',
  byteOrderMark: true,
  read: readTerminalizer,
  lacks: 'irx',
};
