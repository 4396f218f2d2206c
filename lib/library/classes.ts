// Session, Recorder and Player as the library offers them, with their arguments checked.
import { Player as PlainPlayer, type PlayerOptions as PlainPlayerOptions } from '../play/player.js';
import type { Environment } from '../pty/program.js';
import { type Hooks, Session as PlainSession, type SessionOptions } from '../pty/session.js';
import { Recorder as PlainRecorder } from '../record/recorder.js';
import {
  aBoolean,
  aChoice,
  aFileName,
  anObject,
  aPositiveNumber,
  aString,
  aWholeNumber,
  type Check,
  checked,
  fields,
  listOf,
  optional,
  satisfying,
} from '../stream/checks.js';
import { TermpipeError } from '../stream/errors.js';
import { cleanHeader, type Header } from '../stream/header.js';
import type { Recording } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import {
  aFunction,
  aLimit,
  aPattern,
  aPosition,
  aRecording,
  aSize,
  type Duration,
  isIterable,
  type Position,
  someData,
} from './arguments.js';
import { constants } from 'node:os';

const HOOK_FIELDS = {
  setup: aFunction(),
  input: aFunction(),
  output: aFunction(),
  resize: aFunction(),
  readError: aFunction(),
  cleanup: aFunction(),
};

/** Hooks may keep their state beside them, so only an object with no known hook at all has its keys checked. */
const someHooks: Check<Hooks> = (value) => {
  const hooks = anObject(value);
  const present = Object.entries(HOOK_FIELDS).filter(([name]) => name in hooks);
  if (present.length === 0) fields(HOOK_FIELDS)(hooks);
  for (const [name, check] of present) checked(name, hooks[name], optional(check));
  return hooks;
};

const aVariable = satisfying(
  'a string',
  (value) => value === undefined || /^(string|number|boolean)$/.test(typeof value),
);

const anEnvironment: Check<Environment> = (value) => {
  for (const [name, text] of Object.entries(anObject(value))) checked(name, text, aVariable);
  return value as Environment;
};

const anArgument = satisfying<string>('a string without NUL', (value) => !aString(value).includes('\0'));

const sessionOptions = fields<Omit<SessionOptions, 'sieve'>>({
  command: listOf(anArgument),
  size: aSize,
  cwd: aFileName,
  env: anEnvironment,
  settings: listOf(aString),
  hooks: (value) => listOf(someHooks)([value].flat()),
});

const aSignal = satisfying<NodeJS.Signals>(
  'a signal, such as SIGTERM',
  (value) => Number.isInteger(value) || (typeof value === 'string' && Object.hasOwn(constants.signals, value)),
);

const data = (value: unknown): string | Uint8Array => checked('data', value, someData);

/** A program on a pty. */
export class Session extends PlainSession {
  constructor(options: SessionOptions) {
    const { command = [], ...rest } = checked('options', options, sessionOptions);
    if (command.length === 0)
      throw new TermpipeError('options: command is missing; list the program and its arguments');
    super({ ...rest, command });
  }

  override write(input: string | Uint8Array): boolean {
    return super.write(data(input));
  }

  override send(input: string | Uint8Array): boolean {
    return super.send(data(input));
  }

  override async feed(source: AsyncIterable<string | Uint8Array>): Promise<void> {
    await super.feed(checked('source', source, satisfying<typeof source>('iterable', isIterable)));
  }

  override show(output: string | Uint8Array): void {
    super.show(data(output));
  }

  override resize(size: Size): void {
    super.resize(checked('size', size, aSize));
  }

  override kill(signal?: NodeJS.Signals): void {
    super.kill(checked('signal', signal, optional(aSignal)));
  }
}

const aHeader: Check<Partial<Header>> = (value) => {
  cleanHeader(anObject(value), (_, key) => {
    throw new TermpipeError(`${key} is not valid`);
  });
  return anObject(value);
};

const aSession = satisfying<PlainSession>('a Session', (value) => value instanceof PlainSession);

/** Stamps what happens with a monotonic clock, and is the recording of it. */
export class Recorder extends PlainRecorder {
  constructor(header: Partial<Header> = {}) {
    super(checked('header', header, aHeader));
  }

  override attach(session: PlainSession, options: { input?: boolean } = {}): void {
    super.attach(
      checked('session', session, aSession),
      checked('options', options, fields<typeof options>({ input: aBoolean })),
    );
  }

  override output(output: string | Uint8Array): void {
    super.output(data(output));
  }

  override input(input: string | Uint8Array): void {
    super.input(data(input));
  }

  override resize(size: Size): void {
    super.resize(checked('size', size, aSize));
  }

  override marker(label = ''): void {
    super.marker(checked('label', label, aString));
  }

  override close(status?: number): void {
    super.close(checked('status', status, optional(aWholeNumber(0))));
  }
}

export interface PlayerOptions extends Omit<PlainPlayerOptions, 'idleLimit'> {
  /** Longer pauses are shortened to this; by default to the recording's own limit. */
  readonly idleLimit?: Duration;
}

const playerOptions = fields<Omit<PlainPlayerOptions, 'clears'>>({
  write: aFunction(),
  speed: aPositiveNumber,
  idleLimit: aLimit,
  delay: aBoolean,
  loop: (value) => (typeof value === 'boolean' || value === Infinity ? value : aWholeNumber(1)(value)),
  pauseOnMarkers: aBoolean,
  seekable: aBoolean,
});

/** Plays a recording against one clock, so that it never drifts. */
export class Player extends PlainPlayer {
  constructor(recording: Recording, options: PlayerOptions = {}) {
    super(checked('recording', recording, aRecording), checked('options', options, playerOptions));
  }

  override get speed(): number {
    return super.speed;
  }

  override set speed(speed: number) {
    super.speed = checked('speed', speed, aPositiveNumber);
  }

  override async seek(position: Position): Promise<void> {
    // A time beyond either end goes to that end, as in `seek(player.position - 5 * SECOND)`. A marker may be one of `markers`.
    const isOwnMarker = this.markers.some((marker) => (marker as unknown) === position);
    if (typeof position !== 'number' && !isOwnMarker) checked('position', position, aPosition);
    await super.seek(position);
  }

  override async step(direction: 1 | -1 = 1): Promise<void> {
    await super.step(checked('direction', direction, aChoice([1, -1])));
  }

  override async search(pattern: RegExp): Promise<boolean> {
    return super.search(checked('pattern', pattern, aPattern));
  }
}
