import type { Session } from './session.js';

const END_OF_FILE = Buffer.of(0x04);
const LF = 0x0a;
const CR = 0x0d;

/** A pty in line mode drops the rest of a longer line. */
const LINE_CAPACITY = process.platform === 'linux' ? 4000 : 1000;

const BUSY_BYTES = 1_000_000;
const FIRST_REPEAT_MS = 100;
const LAST_REPEAT_MS = 1000;

/**
 * A pty has no lasting end of input, only a key that ends one read, and a shell that switches to single keys loses
 * one that is waiting. So the key is repeated: always in line mode, and otherwise only after the program has printed.
 */
function endInput(session: Session): void {
  let mayBeLost = true;
  let printed = 0;
  let timer: NodeJS.Timeout | undefined;
  const send = (delay: number): void => {
    // Asking for the mode takes milliseconds, and a program that is pouring out text is not waiting.
    if (printed < BUSY_BYTES) {
      const { inLineMode } = session;
      if (inLineMode || mayBeLost) session.write(END_OF_FILE);
      mayBeLost = inLineMode;
    }
    printed = 0;
    timer = setTimeout(send, delay, Math.min(delay * 2, LAST_REPEAT_MS));
  };
  if (session.status !== undefined) return;
  session.on('output', ({ length }) => {
    mayBeLost = true;
    printed += length;
  });
  session.once('exit', () => {
    clearTimeout(timer);
  });
  session.write(END_OF_FILE);
  timer = setTimeout(send, FIRST_REPEAT_MS, FIRST_REPEAT_MS);
}

/** Types a pipe or file into a program, as fast as it reads, and then passes on the end. */
export async function feed(session: Session, chunks: AsyncIterable<Buffer>): Promise<void> {
  let column = 0;
  const send = async (bytes: Buffer): Promise<void> => {
    if (bytes.length > 0 && !session.write(bytes)) await session.drained();
  };
  for await (const chunk of chunks) {
    if (session.status !== undefined) return;
    let from = 0;
    let inLineMode: boolean | undefined;
    for (let at = 0; at < chunk.length; at++) {
      column = chunk[at] === LF || chunk[at] === CR ? 0 : column + 1;
      if (column <= LINE_CAPACITY) continue;
      await send(chunk.subarray(from, at));
      inLineMode ??= session.inLineMode;
      // In the middle of a line, the end-of-file key hands over what has been typed and adds nothing.
      if (inLineMode) await send(END_OF_FILE);
      from = at;
      column = 1;
    }
    await send(chunk.subarray(from));
  }
  if (column > 0 && session.inLineMode) await send(END_OF_FILE);
  endInput(session);
}
