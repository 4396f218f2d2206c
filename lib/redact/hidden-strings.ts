// Secrets in titles, links, shell marks and clipboard writes, which may be percent-encoded, quoted or in base64.
import { isUtf8 } from 'node:buffer';
import { TracedText } from '../match/traced-text.js';
import type { Finder } from './finder.js';
import { Marker } from './marker.js';
import { Marks } from './marks.js';
import type { Secret } from './secret.js';

/** Sixels, and the pictures of kitty and iTerm2. */
const IMAGE = /^(?:[\d;]*q|G[a-z]=|1337;(?:Multipart)?File)/;

/** Shell marks, whose fields are parted by semicolons. */
const HAS_FIELDS = /^(?:133|633|3008);/;

/** In a URL, in VS Code's and systemd's marks, and as printf %q quotes. */
const ESCAPE = /(?:%[\da-f]{2})+|\\x[\da-f]{2}|\\[^\w]|\\[nrt]/gi;

/** The payload of a clipboard write or of a user variable. */
const BASE64 = /(?<=[;=:,])[A-Za-z0-9+/]{4,}={0,2}(?=$|;)/g;

function unescaped(escape: string): string {
  if (escape.startsWith('%')) return Buffer.from(escape.replaceAll('%', ''), 'hex').toString();
  if (escape.length === 4) return String.fromCharCode(parseInt(escape.slice(2), 16));
  return /[nrt]/i.test(escape) ? '\n' : escape.slice(1);
}

/** The text that a string stands for. `escapes` gets the length of each escape, by its origin. */
function decoded(body: string, origin: number, escapes: Map<number, number>): TracedText {
  const fields = HAS_FIELDS.test(body)
    ? body.replaceAll(';', '\n')
    : body.replace(/^\d+;/, (code) => '\n'.repeat(code.length));
  const text = new TracedText();
  let from = 0;
  for (const { 0: escape, index } of fields.matchAll(ESCAPE)) {
    text.addFrom(fields.slice(from, index), origin + from);
    from = index + escape.length;
    let at = index;
    for (const character of unescaped(escape)) {
      const length = escape.startsWith('%') ? Math.min(from - at, 3 * Buffer.byteLength(character)) : escape.length;
      const start = origin + at;
      if (length > 0) escapes.set(start, length);
      text.add(character, () => (length > 0 ? start : -1));
      at += length;
    }
  }
  text.addFrom(fields.slice(from), origin + from);
  return text;
}

export class HiddenStrings {
  private readonly marker: Marker;

  constructor(
    private readonly finder: Finder,
    private readonly marks: Marks,
    private readonly report: (secret: Secret) => void,
  ) {
    this.marker = new Marker(finder, marks, report);
  }

  /** Marks the secrets in a string's body, which stands at `origin`. */
  look(body: string, origin: number): void {
    if (IMAGE.test(body)) return;
    const { finder, marks, marker } = this;
    const escapes = new Map<number, number>();
    const text = decoded(body, origin, escapes);
    const raw = new TracedText();
    raw.addFrom(body, origin);
    finder.identity?.noticeString(text.text);
    // First, so that a name or a word that happens to stand in base64 does not spoil it.
    for (const { 0: payload, index } of body.matchAll(BASE64)) this.lookInBase64(payload, origin + index);
    for (const span of finder.identity?.idFields(body) ?? []) marker.mark(raw, span);
    for (const span of finder.find(text.text)) marker.mark(text, span);
    for (const [start, length] of escapes) {
      const mark = marks.get(start);
      for (let at = 1; mark && at < length; at++) marks.set(start + at, { ...mark, first: false, substitute: '' });
    }
    // A secret may itself hold what looks like an escape.
    if (escapes.size > 0) for (const span of finder.findKnown(body)) marker.mark(raw, span);
    marker.exposed.clear();
  }

  private lookInBase64(payload: string, origin: number): void {
    const bytes = Buffer.from(payload, 'base64');
    if (!isUtf8(bytes) || bytes.includes(0)) return;
    const content = bytes.toString();
    const text = new TracedText();
    text.addFrom(content, 0);
    const inner = new Marks(this.marks.replacement);
    const marker = new Marker(this.finder, inner, this.report);
    const [secret] = this.finder.find(content).map((span) => marker.mark(text, span));
    if (!secret) return;
    const substitute = Buffer.from(inner.release(content)).toString('base64');
    for (let at = 0; at < payload.length; at++)
      this.marks.set(origin + at, { secret, first: at === 0, substitute: at === 0 ? substitute : '' });
  }
}
