// tlog: numbered JSON messages, each with some milliseconds of a session. A file can hold several sessions, interleaved.
import type { ByteSource } from '../../io/byte-source.js';
import { SpoolFile } from '../../io/spool.js';
import { CSI } from '../../screen/escapes.js';
import { TerminalModes } from '../../screen/terminal-modes.js';
import { explain, printable, quote } from '../../stream/errors.js';
import { timeOf } from '../../stream/event-value.js';
import { Event } from '../../stream/event.js';
import type { Batch, Recording } from '../../stream/recording.js';
import { sameSize, type Size } from '../../stream/size.js';
import { type Micros, SECOND } from '../../stream/time.js';
import type { EventDecoder } from '../../stream/utf8.js';
import { sleep } from '../../stream/wakeup.js';
import type { FileFormat } from '../definition.js';
import type { ReaderContext } from '../reader-context.js';
import { readEntries, startingWithSize, textIn } from './entries.js';
import { happeningsOf, isJournalField, isTlog, type Message, messageFinder } from './tlog-messages.js';

interface Entry {
  readonly message: Message;
  readonly line: number;
}

/** Messages before version 2.1 name only their audit session. */
const recOf = ({ rec, session }: Message): string => textIn(rec) ?? (typeof session === 'number' ? `${session}` : '');

const ownerOf = ({ user, host }: Message): string => [textIn(user), textIn(host)].filter(Boolean).join('@');

/** Makes events of messages. Each recording follows the one before with no pause. */
class Timeline {
  private readonly decoders: Record<'o' | 'i', EventDecoder>;
  private latest: Micros = 0;
  private origin: Micros = 0;
  private lastId: number | undefined;
  private size: Size | undefined;
  private modes = new TerminalModes();
  private atLineStart = true;

  constructor(private readonly context: ReaderContext) {
    this.decoders = { o: context.decoder('o'), i: context.decoder('i') };
  }

  /** Yields the events as one batch, also those before a bad message. */
  *read(entries: readonly Entry[]): Generator<Batch> {
    const batch: Event[] = [];
    try {
      for (const entry of entries) if (this.follows(entry)) this.add(entry, batch);
    } finally {
      if (batch.length > 0) yield batch;
    }
  }

  /** Ends a recording. `next` marks the start of another. */
  *end(next?: string): Generator<Batch> {
    const batch: Event[] = [];
    for (const decoder of Object.values(this.decoders)) decoder.end(this.latest, batch);
    if (next !== undefined) batch.push(Event.of(this.latest, 'o', this.tidyUp()), Event.of(this.latest, 'm', next));
    this.origin = this.latest;
    this.lastId = undefined;
    if (batch.length > 0) yield batch;
  }

  /** Output that leaves the terminal as normal, on a fresh line. A full reset would wipe what it shows. */
  private tidyUp(): string {
    // The first escape also ends any sequence that the recording broke off in.
    const output = `${CSI}m${this.modes.undo()}${this.atLineStart ? '' : '\r\n'}`;
    this.modes = new TerminalModes();
    this.atLineStart = true;
    return output;
  }

  private watch(output: string): void {
    this.modes.read(output);
    if (output !== '') this.atLineStart = output.endsWith('\n');
  }

  private follows({ message: { id, pos }, line }: Entry): boolean {
    const { damage } = this.context;
    if (this.lastId === undefined) {
      if (id > 1) damage.notice(line, `the recording starts at message ${id}; those before it are missing`);
      if (id > 1) this.origin -= pos * 1000;
    } else if (id <= this.lastId) {
      damage.bad(line, `message ${id} comes after message ${this.lastId}`);
      return false;
    } else if (id > this.lastId + 1) damage.bad(line, `message ${this.lastId + 1} is missing`);
    this.lastId = id;
    return true;
  }

  private add({ message, line }: Entry, out: Event[]): void {
    const { damage } = this.context;
    try {
      for (const happening of happeningsOf(message)) {
        const time = timeOf(this.origin / SECOND + (message.pos + happening.delay) / 1000);
        this.latest = damage.clamp(time, this.latest, line);
        if (happening.code === 'o') this.watch(happening.bytes.toString('latin1'));
        if (happening.code !== 'r') this.decoders[happening.code].push(this.latest, happening.bytes, out);
        else if (!this.size || !sameSize(this.size, happening.size)) {
          this.size = happening.size;
          out.push(Event.resize(this.latest, this.size));
        }
      }
    } catch (error) {
      damage.bad(line, explain(error));
    }
  }
}

/** A recording whose messages lie in the spool, among those of others, from offset `first` to `last`. */
interface Waiting {
  readonly label: string;
  readonly first: number;
  last: number;
}

/** How many spooled messages make a batch, at about 2 KB each. */
const SPOOLED_BATCH = 32;

async function* spooled(spool: SpoolFile, rec: string, { first, last }: Waiting): AsyncGenerator<Entry[]> {
  for (let offset = first; offset <= last; await sleep(0)) {
    const entries: Entry[] = [];
    for (let count = 0; count < SPOOLED_BATCH && offset <= last; count++) {
      const { data, next } = spool.read(offset);
      const entry = JSON.parse(data.toString()) as Entry;
      if (recOf(entry.message) === rec) entries.push(entry);
      offset = next;
    }
    yield entries;
  }
}

function fieldsOf(message: Message): Record<string, unknown> {
  const { time, pos, id, term, user, host, rec } = message;
  return {
    timestamp: typeof time === 'number' ? time - (id > 1 ? 0 : pos / 1000) : undefined,
    title: textIn(ownerOf(message)),
    env: { TERM: textIn(term) },
    termpipe: { user: textIn(user), host: textIn(host), tlog_rec: textIn(rec) },
  };
}

function readTlog(source: ByteSource, context: ReaderContext): Promise<Recording> {
  const { damage } = context;
  const { tlogRec: wanted } = context.options;
  const timeline = new Timeline(context);
  const spool = new SpoolFile();
  const waiting = new Map<string, Waiting>();
  let opening: Message | undefined;

  function putOff(entry: Entry): void {
    const rec = recOf(entry.message);
    const offset = spool.append(JSON.stringify(entry));
    const known = waiting.get(rec);
    if (known) {
      known.last = offset;
      return;
    }
    const label = `${rec} ${ownerOf(entry.message)}`.trim();
    waiting.set(rec, { label, first: offset, last: offset });
    damage.noticeOnce(
      undefined,
      'this holds several recordings, which follow each other, each later one after a marker with its ID; dates are true only in the first; pick one with --tlog-rec ID',
    );
  }

  /** The first recording streams. The others wait on disk for the end of the input. */
  function isCurrent(entry: Entry): boolean {
    const rec = recOf(entry.message);
    if (wanted !== undefined && rec !== wanted) return false;
    opening ??= entry.message;
    if (rec === recOf(opening)) return true;
    putOff(entry);
    return false;
  }

  async function* batches(): AsyncGenerator<Batch> {
    const find = messageFinder();
    let isExport: boolean | undefined;
    let skipped = 0;
    const parse = (text: string, line: number): Entry | undefined => {
      const message = find(text);
      isExport ??= isJournalField(text);
      if (!message && !(isExport && isJournalField(text))) skipped++;
      const entry = message && { message, line };
      return entry && isCurrent(entry) ? entry : undefined;
    };
    try {
      for await (const entries of readEntries(source, damage, parse)) yield* timeline.read(entries);
      if (!opening) {
        const problem =
          wanted === undefined
            ? 'there is no tlog message in it; to read it as text, add --from raw'
            : `no recording has the ID ${printable(quote(wanted))}; give the whole "rec" of one of its messages`;
        throw damage.error(undefined, problem);
      }
      if (skipped > 0) {
        const others =
          skipped === 1 ? '1 line is no tlog message, and is' : `${skipped} lines are no tlog messages, and are`;
        damage.notice(undefined, `${others} left out; to read every line as text, add --from raw`);
      }
      for (const [rec, recording] of waiting) {
        yield* timeline.end(recording.label);
        for await (const entries of spooled(spool, rec, recording)) yield* timeline.read(entries);
      }
      yield* timeline.end();
    } finally {
      spool.close();
    }
  }
  return startingWithSize(batches(), context, () => (opening ? fieldsOf(opening) : {}));
}

export const tlog: FileFormat = {
  detect: (_, text) => isTlog(text),
  certainty: 'likely',
  byteOrderMark: true,
  severalRecordings: true,
  read: readTlog,
  lacks: 'x',
};
