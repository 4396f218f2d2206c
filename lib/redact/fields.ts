// Redacts texts that are complete in themselves: the header, markers and other events.
import { readable } from '../match/readable.js';
import { Event } from '../stream/event.js';
import { type Header, isRecord } from '../stream/header.js';
import type { Finder } from './finder.js';
import { HiddenStrings } from './hidden-strings.js';
import { Marker } from './marker.js';
import { Marks, stars } from './marks.js';
import { isPlaceholder, isSecretName } from './rules/find.js';
import type { Secret } from './secret.js';

export class Fields {
  /** How many places have been changed. */
  count = 0;

  constructor(
    private readonly finder: Finder,
    private readonly replacement: string | undefined,
    private readonly report: (secret: Secret) => void,
  ) {}

  header(given: Header): Header {
    const { theme, termpipe: { start, replaced_with: replacedWith, ...termpipe } = {}, ...fields } = given;
    this.finder.identity?.noticeHeader(given);
    // A secret that a later field gives away may stand bare in an earlier one.
    new Fields(this.finder, undefined, () => undefined).value(fields);
    const header = this.value(fields) as Header;
    // The words of the command could each look harmless.
    const words = header.command === fields.command ? this.value(start) : undefined;
    const { replacement } = this;
    return {
      ...header,
      theme: theme && { fg: theme.fg, bg: theme.bg, palette: theme.palette },
      termpipe: {
        ...(this.value(termpipe) as object),
        start: words,
        // Otherwise a check would take the replacement for a secret.
        replaced_with: /[^*]/.test(replacement ?? '') ? replacement : replacedWith,
      },
    };
  }

  event(event: Event): Event {
    if (event.json.startsWith('"')) return event.withText(this.text(event.text));
    return Event.fromJson(event.time, event.code, JSON.stringify(this.value(JSON.parse(event.json))));
  }

  private text(given: string): string {
    const marks = new Marks(this.replacement);
    const marker = new Marker(this.finder, marks, this.report);
    const { text, strings } = readable(given, 0);
    for (const span of this.finder.find(text.text)) marker.mark(text, span);
    for (const { body, origin } of strings) new HiddenStrings(this.finder, marks, this.report).look(body, origin);
    const result = marks.release(given);
    this.count += marks.count;
    return result;
  }

  private value(value: unknown, name = ''): unknown {
    if (Array.isArray(value)) return value.map((item) => this.value(item, name));
    if (isRecord(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [name === '' ? key : this.text(key), this.value(item, key)]),
      );
    }
    if (typeof value !== 'string' && typeof value !== 'number') return value;
    const text = String(value);
    if (this.finder.findsCredentials && isSecretName(name) && !isPlaceholder(text) && !this.finder.isExempt(text)) {
      this.count++;
      this.report(this.finder.remember(text, 'secret-name'));
      return this.replacement ?? stars(text);
    }
    return typeof value === 'string' ? this.text(value) : value;
  }
}
