import { Across } from '../edit/replace-across.js';
import { Matcher } from '../match/matcher.js';
import { mask, Rewriter } from '../match/rewriter.js';
import { Event } from '../stream/event.js';
import { type Header, isRecord } from '../stream/header.js';
import { type Filter, runStep } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { SECRET_NAME, SECRETS } from './secrets.js';
import { UnechoedInput } from './unechoed-input.js';

export interface RedactOptions {
  readonly patterns?: readonly RegExp[];
  /** Also find common credentials. That is the default when there are no patterns. */
  readonly secrets?: boolean;
  /** Text to put in place of each match, instead of stars. */
  readonly replacement?: string;
  readonly dropInput?: boolean;
  /** Told at the end how many places were changed. */
  readonly report?: (count: number) => void;
}

/** Redacts texts that are complete in themselves. */
class Fields {
  count = 0;

  /** `whole` stands in for a value whose name says that it is secret. */
  constructor(
    private readonly matchers: readonly Matcher[],
    private readonly whole: ((text: string) => string) | undefined,
  ) {}

  text(text: string): string {
    const rewriter = new Rewriter(this.matchers);
    rewriter.push(text, true);
    const result = rewriter.take(text);
    this.count += rewriter.count;
    return result;
  }

  value(value: unknown, name = ''): unknown {
    if (Array.isArray(value)) return value.map((item) => this.value(item, name));
    if (isRecord(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [name === '' ? key : this.text(key), this.value(item, key)]),
      );
    }
    if (this.whole && SECRET_NAME.test(name) && (typeof value === 'string' || typeof value === 'number')) {
      this.count++;
      return this.whole(String(value));
    }
    return typeof value === 'string' ? this.text(value) : value;
  }

  header({ theme, termpipe: { start, ...termpipe } = {}, ...fields }: Header): Header {
    const header = this.value(fields) as Header;
    // The words of the command could each look harmless.
    const words = header.command === fields.command ? this.value(start) : undefined;
    const kept = theme && { fg: theme.fg, bg: theme.bg, palette: theme.palette };
    return { ...header, theme: kept, termpipe: { ...(this.value(termpipe) as object), start: words } };
  }

  event(event: Event): Event {
    if (event.json.startsWith('"')) return event.withText(this.text(event.text));
    return Event.fromJson(event.time, event.code, JSON.stringify(this.value(JSON.parse(event.json))));
  }
}

/** Masks secrets in output, input, markers, other events and the header, and input that was not echoed. */
export function redact(options: RedactOptions = {}): Filter {
  const { patterns = [], replacement: text, dropInput, report } = options;
  const replacement = text === undefined ? undefined : () => text;
  const matchers = patterns.map((pattern) => new Matcher({ pattern, replacement }));
  const secrets = options.secrets === true || patterns.length === 0;
  if (secrets) {
    matchers.push(new Matcher({ pattern: SECRETS, groupOnly: true, replacement }));
  }
  return ({ header, batches }) => {
    const fields = new Fields(matchers, secrets ? (replacement ?? mask) : undefined);
    const across = new Across(matchers, ['o', 'i']);
    const unechoed = new UnechoedInput(text);
    let droppedAt: Micros | undefined;
    const matched = runStep<Event>(batches, {
      event(event) {
        const { code } = event;
        droppedAt = code === 'i' && dropInput ? event.time : undefined;
        if (droppedAt === undefined) across.event(code === 'o' || /^[irx]$/.test(code) ? event : fields.event(event));
      },
      flush: (out) => across.flush(out),
      end(out) {
        across.end(out);
        if (droppedAt !== undefined) out.push(Event.blank(droppedAt));
      },
    });
    // Second, so that input counts as unechoed when its echo has been masked.
    async function* all(): AsyncGenerator<Event[]> {
      yield* runStep(matched, unechoed);
      report?.(fields.count + across.count + unechoed.count);
    }
    return { header: fields.header(header), batches: all() };
  };
}
