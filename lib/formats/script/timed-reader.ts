// Reads a typescript with its timing. Both are read twice: only their totals tell which bytes the timing is about.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ByteSource } from '../../io/byte-source.js';
import { decoded } from '../../io/compression/decode.js';
import { fileChunks, openPlainFile, readPath } from '../../io/file-chunks.js';
import { SpoolFile } from '../../io/spool.js';
import { Damage } from '../../stream/damage.js';
import { Event } from '../../stream/event.js';
import type { Batch, Recording } from '../../stream/recording.js';
import type { ReaderContext } from '../reader-context.js';
import { readTiming } from './timing-file.js';
import { dateIn, headerFrom, type Notes, splitLog } from './typescript.js';

/** A file's content, as often as it is asked for. */
type Content = () => Promise<AsyncIterable<Buffer>>;

/** A file on disk is opened again. A pipe is kept in a spool. */
async function rereadable(path: string | undefined, chunks: AsyncIterable<Buffer>, damage: Damage): Promise<Content> {
  if (path !== undefined) return () => decoded(readPath(path), damage);
  const spool = new SpoolFile();
  for await (const chunk of chunks) spool.append(chunk);
  return () => Promise.resolve(spool.records());
}

const isOnDisk = (path: string): boolean =>
  !path.startsWith('/dev/') && statSync(path, { throwIfNoEntry: false })?.isFile() === true;

async function openNamed(path: string, damage: Damage): Promise<Content> {
  return isOnDisk(path)
    ? () => decoded(readPath(path), damage)
    : rereadable(undefined, await decoded(readPath(path), damage), damage);
}

/** A log that a timing file names is looked for beside it and nowhere else. */
function beside(timing: string | undefined, name: string | undefined, damage: Damage): Content | undefined {
  if (timing === undefined || name === undefined) return undefined;
  const path = ['', '.gz', '.bz2', '.xz', '.zst']
    .map((suffix) => join(dirname(timing), basename(name) + suffix))
    .find(existsSync);
  return path === undefined ? undefined : () => decoded(fileChunks(openPlainFile(path)), damage.of(path));
}

interface Survey {
  readonly totals: { O: number; I: number };
  /** The first value of each H entry that we use. */
  readonly facts: Map<string, string>;
}

const FACTS = /^(START_TIME|TERM|COLUMNS|LINES|SHELL|COMMAND|OUTPUT_LOG|INPUT_LOG)$/;

async function surveyTiming(timing: Content, damage: Damage): Promise<Survey> {
  const survey: Survey = { totals: { O: 0, I: 0 }, facts: new Map() };
  for await (const entries of readTiming(await timing(), damage)) {
    for (const { kind, count, name, value } of entries) {
      if (kind === 'O' || kind === 'I') survey.totals[kind] += count;
      else if (kind === 'H' && FACTS.test(name) && !survey.facts.has(name)) survey.facts.set(name, value);
    }
  }
  return survey;
}

const isInputOnly = ({ totals, facts }: Survey): boolean => totals.O === 0 && totals.I > 0 && !facts.has('OUTPUT_LOG');

/** Whether a timing file on disk goes with a log of input alone. Its damage is told when it is read in earnest. */
export async function timesOnlyInput(path: string): Promise<boolean> {
  const quiet = new Damage(path, true, () => undefined);
  return isOnDisk(path) && isInputOnly(await surveyTiming(await openNamed(path, quiet), quiet));
}

const MAX_FIRST_LINE = 1000;

interface Measure {
  /** How many recorded bytes there are, and how many in the last session. */
  all: number;
  last: number;
  opening: string;
  start?: Notes;
  done?: Notes;
}

async function measure(log: Content, nested: boolean): Promise<Measure> {
  const found: Measure = { all: 0, last: 0, opening: '' };
  for await (const piece of splitLog(await log(), nested)) {
    if (piece.kind === 'data') {
      if (found.all < MAX_FIRST_LINE) found.opening += piece.bytes.toString('latin1', 0, MAX_FIRST_LINE);
      found.all += piece.bytes.length;
      found.last += piece.bytes.length;
    } else if (piece.kind === 'start') Object.assign(found, { last: 0, start: piece.notes, done: undefined });
    else found.done = piece.notes;
  }
  return found;
}

interface Log {
  readonly notes: Notes;
  /** How many bytes of earlier sessions come before those that are timed. */
  readonly untimed: number;
  readonly length: number;
  readonly source: ByteSource;
}

/** Opens the recorded bytes of a log, for timing that counts `timed` of them. */
async function openLog(log: Content, timed: number): Promise<Log> {
  // If the counts cover all between the first line and the last, lines among that are output, whatever they look like.
  const single = await measure(log, false);
  const nested = single.all !== timed;
  const { all, last, start, done, opening } = nested ? await measure(log, true) : single;
  async function* bytes(): AsyncGenerator<Buffer> {
    for await (const piece of splitLog(await log(), nested)) if (piece.kind === 'data') yield piece.bytes;
  }
  const source = new ByteSource(bytes());
  // scriptreplay skips the first line, whatever it says.
  const firstLine = /^[^\r\n\x1b]*\n/.exec(opening)?.[0].length ?? 0;
  const unknownStart = !start && all - firstLine >= timed ? firstLine : 0;
  if (await source.fill(unknownStart)) source.take(unknownStart);
  // `script -a` adds to the log, but starts the timing afresh.
  return { notes: { ...start, ...done }, untimed: timed <= last ? all - last : 0, length: all - unknownStart, source };
}

interface Logs {
  readonly O?: Log;
  readonly I?: Log;
}

async function* timedEvents(
  timing: Content,
  logs: Logs,
  timingDamage: Damage,
  context: ReaderContext,
): AsyncGenerator<Batch> {
  const decoders = { O: context.decoder('o'), I: context.decoder('i') };
  let batch: Event[] = [];
  let time = 0;
  let reached = 0;
  let status = (logs.O ?? logs.I)?.notes.status;
  /** Yields output that has no timing. */
  async function* pour(kind: 'O' | 'I', count: number): AsyncGenerator<Batch> {
    const source = kind === 'I' && logs.I === logs.O ? undefined : logs[kind]?.source;
    let left = count;
    while (left > 0 && source && (await source.fill(1))) {
      const bytes = source.take(Math.min(left, source.head.length));
      left -= bytes.length;
      const part: Event[] = [];
      decoders[kind].push(time, bytes, part);
      yield part;
    }
  }
  for (const kind of ['O', 'I'] as const) yield* pour(kind, logs[kind]?.untimed ?? 0);
  timed: for await (const entries of readTiming(await timing(), timingDamage)) {
    for (const { kind, count, name, value, line, time: at } of entries) {
      time = at;
      if (kind === 'H' && name === 'EXIT_CODE' && /^\d+$/.test(value)) status = value;
      const [, rows, cols] = (kind === 'S' ? /ROWS=(\d+) COLS=(\d+)/.exec(value) : null) ?? [];
      if (cols) batch.push(...context.resize(time, Number(cols), Number(rows), `timing line ${line}`));
      const source = kind === 'O' || kind === 'I' ? logs[kind]?.source : undefined;
      if (source && count > source.head.length) {
        yield batch;
        batch = [];
        await source.fill(count);
      }
      const bytes = source?.take(count);
      if (bytes?.length) decoders[kind === 'I' ? 'I' : 'O'].push(time, bytes, batch);
      reached = batch.at(-1)?.time ?? reached;
      if (!bytes || bytes.length === count) continue;
      context.damage.cutOff();
      break timed;
    }
    yield batch;
    batch = [];
  }
  yield batch;
  if (await logs.O?.source.fill(2)) {
    context.damage.notice(undefined, 'the timing ends before the log does; the rest follows with no pauses');
    yield* pour('O', Infinity);
  }
  batch = [];
  for (const decoder of Object.values(decoders)) decoder.end(time, batch);
  if (status !== undefined) batch.push(Event.of(time, 'x', status));
  yield batch.length === 0 && time > reached ? [Event.blank(time)] : batch;
}

/** The input is a log and the options name its timing, or else it is an advanced timing file. */
export async function readScript(source: ByteSource, context: ReaderContext, isTiming: boolean): Promise<Recording> {
  const { options, damage } = context;
  const named = async (path: string | undefined): Promise<Content | undefined> =>
    path === undefined ? undefined : openNamed(path, damage.of(path));
  // Under cron, standard input is empty. The logs are then found as if the timing had been named alone.
  const noLog = isTiming || (options.path === undefined && !(await source.fill(1)));
  const input = await rereadable(options.path, source, damage);
  if (options.path !== undefined) await source.close();
  const timingDamage = isTiming ? damage : damage.of(options.timing ?? '');
  const timing = isTiming ? input : ((await named(options.timing)) ?? input);
  const survey = await surveyTiming(timing, timingDamage);
  const { totals, facts } = survey;

  const find = (name: string): Content | undefined =>
    noLog ? beside(isTiming ? options.path : options.timing, facts.get(name), damage) : undefined;
  const inputOnly = isInputOnly(survey);
  const mainName = options.logIo ?? (inputOnly ? options.logIn : undefined);
  const main = noLog ? ((await named(mainName)) ?? find(inputOnly ? 'INPUT_LOG' : 'OUTPUT_LOG')) : input;
  if (!main)
    throw timingDamage.error(
      undefined,
      'the log of this timing file is not beside it; name the log, and give this file to --timing',
    );
  const combined =
    options.logIo !== undefined || (facts.has('INPUT_LOG') && facts.get('INPUT_LOG') === facts.get('OUTPUT_LOG'));
  const log = await openLog(main, combined || inputOnly ? totals.O + totals.I : totals.O);
  const keys = combined || inputOnly ? undefined : ((await named(options.logIn)) ?? find('INPUT_LOG'));
  const shared = combined || (!keys && totals.I > 0 && log.length === totals.O + totals.I);
  const logs = inputOnly ? { I: log } : { O: log, I: shared ? log : keys && (await openLog(keys, totals.I)) };
  if (totals.I > 0 && !logs.I)
    damage.notice(undefined, 'the input was logged elsewhere and is left out; name its log with --log-in');

  const count = (name: string): number | undefined =>
    Number(facts.get(name)) > 0 ? Number(facts.get(name)) : undefined;
  const notes: Notes = {
    timestamp: dateIn(facts.get('START_TIME') ?? '') ?? log.notes.timestamp,
    command: facts.get('COMMAND') ?? log.notes.command,
    term: facts.get('TERM') ?? log.notes.term,
    cols: count('COLUMNS') ?? log.notes.cols,
    rows: count('LINES') ?? log.notes.rows,
  };
  return {
    header: headerFrom(notes, context, facts.get('SHELL')),
    batches: timedEvents(timing, logs, timingDamage, context),
  };
}
