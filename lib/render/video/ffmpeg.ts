// Runs the user's ffmpeg, with no shell.
import { spawn } from 'node:child_process';
import type { Guard } from '../../io/sink.js';
import { errorCode, fileError, TermpipeError } from '../../stream/errors.js';

const HOW_TO_GET = "install it with 'apt install ffmpeg' or 'brew install ffmpeg', or from ffmpeg.org";

const MAX_KEPT = 256 * 1024;

/** The first complaints give the cause, and later ones only its consequences. */
const COMPLAINTS_SHOWN = 2;

type Input = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

interface Outcome {
  readonly output: string;
  readonly failure: TermpipeError | undefined;
}

function collect(stream: NodeJS.ReadableStream): () => string {
  let text = '';
  stream.setEncoding('utf8').on('data', (more: string) => {
    if (text.length < MAX_KEPT) text += more;
  });
  return () => text;
}

function failed(how: string, complaints: string): TermpipeError {
  const lines = complaints.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  return new TermpipeError(
    `ffmpeg ${how}${lines.length > 0 ? ': ' : ''}${lines.slice(0, COMPLAINTS_SHOWN).join('; ')}`,
  );
}

const notStarted = (error: Error): Error =>
  errorCode(error) === 'ENOENT'
    ? new TermpipeError(`a video needs ffmpeg, which is not on the PATH; ${HOW_TO_GET}`)
    : fileError('ffmpeg', error);

/** A chunk has been written when the next is asked for, so its memory may be used again. */
async function run(args: readonly string[], input: Input, guard: Guard): Promise<Outcome> {
  const child = spawn('ffmpeg', ['-hide_banner', '-loglevel', 'error', ...args]);
  const stop = (): void => void child.kill('SIGKILL');
  const output = collect(child.stdout);
  const complaints = collect(child.stderr);
  const closed = new Promise((done) => child.once('close', done));
  await new Promise((done, fail) => child.once('spawn', done).on('error', (error) => fail(notStarted(error))));
  guard(stop);
  child.stdin.on('error', () => undefined); // The callback below gets it too.
  let refused = false;
  try {
    for await (const chunk of input) {
      refused = await new Promise<boolean>((done) => child.stdin.write(chunk, (error) => done(Boolean(error))));
      if (refused) break;
    }
    child.stdin.end();
  } catch (error) {
    stop();
    throw error;
  } finally {
    await closed;
  }
  const { exitCode, signalCode } = child;
  let how: string | undefined;
  if (signalCode) how = `was ended by ${signalCode}`;
  else if (exitCode) how = `failed with status ${exitCode}`;
  else if (refused) how = 'stopped before the last frame';
  return { output: output(), failure: how === undefined ? undefined : failed(how, complaints()) };
}

/** Two ways to say that frames keep their times: since ffmpeg 5.1, and before. */
const KEEP_TIMES = [
  ['-fps_mode', 'passthrough'],
  ['-vsync', 'passthrough'],
];

/** Encodes a Matroska stream with the given options, into a file. */
export type Encode = (input: Input, options: readonly string[], path: string) => Promise<void>;

/** Makes sure that there is an ffmpeg with this encoder. */
export async function findEncoder(encoder: string, guard: Guard): Promise<Encode> {
  let failure: unknown;
  for (const keepTimes of KEEP_TIMES) {
    const listing = await run([...keepTimes, '-encoders'], [], guard);
    failure = listing.failure;
    if (failure) continue;
    if (!listing.output.split(/\s+/).includes(encoder))
      throw new TermpipeError(
        `this ffmpeg lacks the encoder ${encoder}; choose another format with --to, or get a full build from ffmpeg.org`,
      );
    return async (input, options, path) => {
      const reading = ['-xerror', '-f', 'matroska', '-i', 'pipe:0'];
      const writing = [...keepTimes, '-enc_time_base', '1:1000', '-fflags', '+bitexact', '-c:v', encoder, ...options];
      const outcome = await run([...reading, ...writing, `file:${path}`], input, guard);
      if (outcome.failure) throw outcome.failure;
    };
  }
  throw failure;
}
