// teleterm's wire format: a length of 32 bits, a type and a payload, all big-endian.
import { WholeSequences } from '../../screen/escapes.js';
import { withoutQueries } from '../../screen/queries.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Event } from '../../stream/event.js';
import { checkedSize, parseSize, type Size } from '../../stream/size.js';
import type { Dialect } from './dialects.js';

export const TYPE = {
  login: 0,
  stream: 1,
  watch: 2,
  heartbeat: 3,
  output: 4,
  list: 5,
  sessions: 6,
  disconnected: 7,
  error: 8,
  resize: 9,
  loggedIn: 10,
};

export function u32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

export const str = (text: string): Buffer => Buffer.concat([u32(Buffer.byteLength(text)), Buffer.from(text)]);

/** Rows come first. */
export const sizeField = ({ cols, rows }: Size): Buffer => u32(rows * 0x10000 + cols);

export function frame(type: number, ...fields: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.of(type), ...fields]);
  return Buffer.concat([u32(body.length), body]);
}

export class Payload {
  constructor(public rest: Buffer) {}

  take(count: number): Buffer {
    if (count > this.rest.length) throw new TermpipeError('a message is cut off');
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return taken;
  }

  bytes(): Buffer {
    return this.take(this.take(4).readUInt32BE());
  }

  size(): Size {
    const bytes = this.take(4);
    return checkedSize(bytes.readUInt16BE(2), bytes.readUInt16BE(0));
  }
}

/** A watcher of release 0.2.0 quits if it is sent a size. */
export function teletermDialect(takesSizes: boolean): Dialect {
  const sized = (size: Size): Buffer[] => (takesSizes ? [frame(TYPE.resize, sizeField(size))] : []);
  return {
    shared: false,
    start: ({ size, screen }) => [...sized(size), frame(TYPE.output, str(withoutQueries(screen)))],
    event: outputFilter((event) => (event.code === 'r' ? sized(parseSize(event.text))[0] : undefined)),
    end: () => [frame(TYPE.disconnected)],
  };
}

/** A watcher writes what it gets straight to its terminal, so queries and clipboard writes are taken out. */
function outputFilter(other: (event: Event) => Buffer | undefined): Dialect['event'] {
  const sequences = new WholeSequences();
  return (event) =>
    event.code === 'o' ? frame(TYPE.output, str(withoutQueries(sequences.push(event.text)))) : other(event);
}
