import { SHELL_CODE } from '../shell/turn.js';
import type { Event } from '../stream/event.js';

/** What is taken off the screen must not stay behind as a command's text or directory. The text is then read from the screen. */
export function withoutMatchingReport(event: Event, pattern: RegExp): Event {
  const [, kind, text] = (event.code === SHELL_CODE ? /^(run|prompt) (.*)$/s.exec(event.text) : null) ?? [];
  return kind && text && text.search(pattern) >= 0 ? event.withText(kind) : event;
}
