// Redaction and its check, live or after a first reading of the whole.
import { Event } from '../stream/event.js';
import { type Batch, type Filter, type Recording, runStep, type Step, stepThrough } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { Wakeup } from '../stream/wakeup.js';
import { Finder } from './finder.js';
import type { RedactOptions, SearchOptions } from './options.js';
import type { Report } from './output.js';
import { Redactor } from './redactor.js';
import type { Place, Secret } from './secret.js';
import { UnechoedInput } from './unechoed-input.js';

/** How the recording comes. */
export interface Reading {
  /** What a first reading has learnt. */
  readonly finder?: Finder;
  /** Nobody sees the result until it is whole, so no event is let go for lack of time. */
  readonly unwatched?: boolean;
  /** False sends every line through the emulator. */
  readonly skips?: boolean;
}

/** How long output waits behind a key whose echo has not come. */
const ECHO_MS = 60;

function finderFor(
  { header }: Recording,
  options: SearchOptions & Pick<RedactOptions, 'replacement'>,
  checking: boolean,
): Finder {
  const finder = new Finder(options);
  const stored = header.termpipe?.replaced_with;
  if (checking) finder.replacedWith = options.replacement ?? (typeof stored === 'string' ? stored : undefined);
  return finder;
}

/** Yields each batch, and nothing whenever `patience` runs out before the next. Each comes with the time waited for it. */
async function* withWaits(
  batches: AsyncIterable<Batch>,
  patience: () => number,
): AsyncGenerator<{ batch?: Batch; waited: number }> {
  const iterator = batches[Symbol.asyncIterator]();
  const timer = new Wakeup();
  let pending: Promise<IteratorResult<Batch>> | undefined;
  try {
    for (;;) {
      const since = Date.now();
      pending ??= iterator.next();
      const next = await Promise.race([pending, timer.wait(Math.max(1, patience()))]).finally(timer.wake);
      if (next) pending = undefined;
      if (next?.done) return;
      yield { batch: next?.value, waited: Math.max(0, Date.now() - since) };
    }
  } finally {
    // An iterator answers only after a read that is under way, and a pipe may stay silent.
    if (!pending) await iterator.return?.();
  }
}

/** Unechoed input comes second, so that a key counts as unechoed when its echo has been masked. */
async function* masked(
  batches: AsyncIterable<Batch>,
  redactor: Redactor,
  unechoed: UnechoedInput,
  timed: boolean,
): AsyncGenerator<Batch> {
  const patience = (): number =>
    timed ? Math.min(redactor.dueIn, unechoed.holdsOutput ? ECHO_MS : Infinity) : Infinity;
  const rest = (): Batch => {
    const out: Event[] = [];
    unechoed.end(out);
    return out;
  };
  try {
    for await (const { batch, waited } of withWaits(batches, patience)) {
      redactor.waited += waited;
      if (batch) redactor.push(batch);
      const wasHolding = unechoed.holdsOutput;
      for (const due of redactor.release(timed)) yield stepThrough(due, unechoed);
      if (!batch && wasHolding && unechoed.holdsOutput) yield rest();
    }
  } finally {
    // The events before a bad line come out first.
    for (const due of redactor.end()) yield stepThrough(due, unechoed);
    yield rest();
  }
}

/** Leaves input out, but not the pause before it at the end. */
function withoutInput(): Step {
  let droppedAt: Micros | undefined;
  return {
    event(event, out) {
      droppedAt = event.code === 'i' ? event.time : undefined;
      if (droppedAt === undefined) out.push(event);
    },
    end(out) {
      if (droppedAt !== undefined) out.push(Event.blank(droppedAt));
    },
  };
}

/** Reads a recording through, for the secrets that a second reading is to know from its start. */
export async function learn(recording: Recording, options: RedactOptions, checking = false): Promise<Finder> {
  const finder = finderFor(recording, options, checking);
  const redactor = new Redactor(recording.header, finder, {}, () => undefined);
  for await (const batch of recording.batches) {
    redactor.push(batch);
    Array.from(redactor.release(false));
  }
  Array.from(redactor.end());
  return finder;
}

/** Masks secrets in output, input, other events and the header, and input that was not echoed. */
export function redact(options: RedactOptions = {}, { finder, unwatched, skips }: Reading = {}): Filter {
  return (recording) => {
    const redactor = new Redactor(
      recording.header,
      finder ?? finderFor(recording, options, false),
      { ...options, skips },
      () => undefined,
    );
    const unechoed = new UnechoedInput(options.replacement);
    async function* all(): AsyncGenerator<Batch> {
      const batches = masked(recording.batches, redactor, unechoed, !finder && !unwatched);
      for await (const batch of options.dropInput ? runStep(batches, withoutInput()) : batches)
        if (batch.length > 0) yield batch;
      options.report?.(redactor.count + (options.dropInput ? 0 : redactor.inputCount + unechoed.count));
    }
    return { header: redactor.header, batches: all() };
  };
}

/** A secret that could be seen or read. */
export interface Finding {
  readonly time: Micros;
  readonly rule: string;
  readonly place: Place;
}

/** Finds what `redact` would mask: each secret once for each place, when it is first there. */
export async function* check(
  recording: Recording,
  options: RedactOptions = {},
  { finder }: Reading = {},
): AsyncGenerator<Finding[]> {
  const findings: Finding[] = [];
  const told = new WeakMap<Secret, Place[]>();
  const report: Report = (secret, place, time) => {
    const places = told.get(secret) ?? [];
    if (places.includes(place)) return;
    told.set(secret, [...places, place]);
    findings.push({ time, rule: secret.rule, place });
  };
  const used = finder ?? finderFor(recording, options, true);
  const redactor = new Redactor(recording.header, used, {}, report);
  const unechoed = new UnechoedInput(undefined, (keys, time) => {
    if (!used.isExempt(keys)) report({ rule: 'unechoed-input' }, 'input', time);
  });
  const batches = masked(recording.batches, redactor, unechoed, !finder);
  while (!(await batches.next()).done)
    if (findings.length > 0) yield findings.splice(0).sort((a, b) => a.time - b.time);
}
