// asciicast v3: as v2, but the terminal is described under `term` and each time counts from the event before.
import { type Header, isRecord } from '../../stream/header.js';
import type { Recording } from '../../stream/recording.js';
import type { Micros } from '../../stream/time.js';
import { eventLines, headerLine } from '../../stream/writer.js';

/** What `term` holds beyond size and theme has no v2 key, and travels as `termpipe.term`. */
export function fromV3Header({ term, ...fields }: Record<string, unknown>): Record<string, unknown> {
  const { cols = fields.width, rows = fields.height, theme = fields.theme, ...rest } = isRecord(term) ? term : {};
  const termpipe = { ...(isRecord(fields.termpipe) ? fields.termpipe : {}), term: rest };
  return { ...fields, width: cols, height: rows, theme, termpipe };
}

/** The recorded terminal's TERM. */
export function terminalType({ termpipe, env }: Header): string | undefined {
  const type = isRecord(termpipe?.term) ? termpipe.term.type : undefined;
  return typeof type === 'string' ? type : env?.TERM;
}

/** A header without our own key. The terminal's type, which may have travelled there, stays as TERM. */
export function withoutExtensions(header: Header): Header {
  const TERM = terminalType(header);
  return { ...header, env: TERM ? { TERM, ...header.env } : header.env, termpipe: undefined };
}

function toV3Header(header: Header): Record<string, unknown> {
  const { width, height, theme, termpipe: { term, ...termpipe } = {}, ...fields } = header;
  const described = { cols: width, rows: height, type: terminalType(header), ...(isRecord(term) ? term : {}), theme };
  // `term` comes second, as asciinema writes it, and outranks a v2 header's unknown key of that name.
  return Object.assign({ version: 3, term: described }, fields, { term: described, duration: undefined, termpipe });
}

export async function* writeV3({ header, batches }: Recording): AsyncGenerator<string> {
  yield headerLine(toV3Header(header));
  let written: Micros = 0;
  for await (const batch of batches) {
    let text = '';
    for (const event of batch) {
      text += eventLines(event, event.time - written, 0);
      written = event.time;
    }
    yield text;
  }
}
