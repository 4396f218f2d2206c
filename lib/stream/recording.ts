import type { Event } from './event.js';
import type { Header } from './header.js';
import { parseSize, type Size } from './size.js';

/** The events of one read, in order. */
export type Batch = readonly Event[];

/** A header and its events. The batches can be read once. */
export interface Recording {
  readonly header: Header;
  readonly batches: AsyncIterable<Batch>;
}

/** A filter returns a promise only when it must read events to know its header. */
export type Filter = (recording: Recording) => Recording | Promise<Recording>;

/** A piece of output, ready to be written. */
export type Chunk = string | Uint8Array;

export type Chunks = AsyncIterable<Chunk> | Iterable<Chunk>;

/** A piece of one of the files of a format that has several. */
export interface Part {
  readonly file: string;
  readonly data: Chunk;
}

/** Synchronous work on each event in turn. It appends its results to `out`. */
export interface Step<T = Event> {
  event(event: Event, out: T[]): void;
  /** Called after each batch, for work that is cheaper in bulk. */
  flush?(out: T[]): void;
  /** Called once, after the last event. */
  end?(out: T[]): void;
  /** Becomes true when the step needs no more input. */
  readonly done?: boolean;
}

/** What a step makes of one batch. */
export function stepThrough<T>(batch: Batch, step: Step<T>): T[] {
  const out: T[] = [];
  for (const event of batch) {
    step.event(event, out);
    if (step.done) break;
  }
  step.flush?.(out);
  return out;
}

/** Runs a step over the batches, and yields what each one produced at once. */
export async function* runStep<T>(batches: AsyncIterable<Batch>, step: Step<T>): AsyncGenerator<T[]> {
  for await (const batch of batches) {
    const out = stepThrough(batch, step);
    if (out.length > 0) yield out;
    if (step.done) break;
  }
  const out: T[] = [];
  step.end?.(out);
  if (out.length > 0) yield out;
}

const SLICE_LENGTH = 400;

/** A list in parts, each short enough that V8 keeps the text made of it among its small objects. */
export function* slices<T>(items: readonly T[]): Generator<T[]> {
  for (let at = 0; at < items.length; at += SLICE_LENGTH) yield items.slice(at, at + SLICE_LENGTH);
}

/** Runs a step that produces text, and yields that of each batch at once. */
export async function* textOf(batches: AsyncIterable<Batch>, step: Step<string>): AsyncGenerator<string> {
  for await (const parts of runStep(batches, step)) for (const some of slices(parts)) yield some.join('');
}

/** Applies the filters from left to right. */
export async function pipe(recording: Recording, ...filters: Filter[]): Promise<Recording> {
  let result = recording;
  for (const filter of filters) result = await filter(result);
  return result;
}

/** A filter that runs a new step for each recording, and may change the header. */
export const stepFilter =
  (makeStep: (header: Header) => Step, change: (header: Header) => Header = (header) => header): Filter =>
  ({ header, batches }) => ({ header: change(header), batches: runStep(batches, makeStep(header)) });

/** Puts back what was taken from a generator to look ahead. */
export async function* prepend<T>(first: IteratorResult<T> | undefined, rest: AsyncIterable<T>): AsyncGenerator<T> {
  if (first && !first.done) yield first.value;
  yield* rest;
}

/** The size in force after a batch. */
export function sizeAfter(batch: Batch, before: Size): Size {
  const resize = batch.findLast((event) => event.code === 'r');
  return resize ? parseSize(resize.text) : before;
}

/** Reads a recording to its end, for the sake of what its filters do. */
export async function drain({ batches }: Pick<Recording, 'batches'>): Promise<void> {
  await runStep<never>(batches, { event: () => undefined }).next();
}
