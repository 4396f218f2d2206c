// Output and input in a character set other than UTF-8.
import type { Damage } from '../stream/damage.js';
import { quote, TermpipeError } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { type Batch, runStep } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';

const isTraffic = ({ code }: Event): boolean => code === 'o' || code === 'i';

/** Says once that there are bytes which are not UTF-8. */
export async function* withEncodingHint(batches: AsyncIterable<Batch>, damage: Damage): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    if (batch.some((event) => event.bytes)) damage.notUtf8();
    yield batch;
  }
}

/** Decodes the events' bytes. A cast is UTF-8 already, so there it starts at the first event that has other bytes. */
export async function recode(
  batches: AsyncIterable<Batch>,
  encoding: string,
  isCast: boolean,
): Promise<AsyncIterable<Batch>> {
  const { default: iconv } = await import('iconv-lite');
  const name: string = encoding;
  if (!iconv.encodingExists(encoding) || /^(base64|hex|binary)$/i.test(name)) {
    throw new TermpipeError(`--encoding: ${quote(name)} is not known; try cp437, latin1, shift_jis, euc-jp or gbk`);
  }
  const decoders = { o: iconv.getDecoder(encoding), i: iconv.getDecoder(encoding) };
  let active = !isCast;
  let latest: Micros = 0;
  const end = (out: Event[]): void => {
    for (const [code, decoder] of Object.entries(decoders)) {
      const rest = decoder.end();
      if (rest) out.push(Event.of(latest, code, rest));
    }
  };
  return runStep<Event>(batches, {
    event(event, out) {
      active ||= event.bytes !== undefined;
      latest = event.time;
      // Half a character must not come out after the exit status.
      if (event.code === 'x') end(out);
      const decoder = active && isTraffic(event) ? decoders[event.code === 'o' ? 'o' : 'i'] : undefined;
      out.push(decoder ? Event.of(event.time, event.code, decoder.write(event.toBytes())) : event);
    },
    end,
  });
}
