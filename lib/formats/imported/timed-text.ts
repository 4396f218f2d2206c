// Tells text that may be some other tool's recording from an ordinary log, which has times too.

const TIME_KEY =
  /(?:^|[\s{,"'<])(?:time|timestamp|ts|t|at|delay|offset|elapsed|ms|seconds)(?:_?[mun]?s)?["']?\s*[:=]\s*"?\d/gim;
const DATA_KEY = /(?:^|[\s{,"'])(?:data|content|output|out|stdout|chunk|bytes|payload|text|d|o)["']?\s*[:=]\s*["'|]/gim;
const LOG_KEY = /(?:^|[\s{,"'])(?:level|lvl|severity|levelname|logger|msg)["']?\s*[:=]/im;

/** `[1.5, "text"]`, or a row that starts with seconds and has quoted text. */
const TIMED_LIST = /\[\s*\d+(?:\.\d+)?\s*,\s*["{]|^\d+\.\d+[,;\t](?:\w+[,;\t])?"/gm;
const TIMED_LINE = /^\W?\d+(?:\.\d+)?[\s,;:|]/gm;

/** Terminal output that has been spelled out in a string. */
const SPELLED_CONTROL = /\\(?:u001b|x1b|033|e)[[\]]|\\r\\n/i;

export function looksTimed(text: string): boolean {
  // With real escapes it is terminal output, whatever it shows.
  if (text.includes('\x1b') || LOG_KEY.test(text)) return false;
  const repeats = (pattern: RegExp): boolean => (text.match(pattern)?.length ?? 0) > 1;
  if (SPELLED_CONTROL.test(text) && (repeats(TIME_KEY) || repeats(TIMED_LINE))) return true;
  return repeats(TIMED_LIST) || (repeats(TIME_KEY) && repeats(DATA_KEY));
}
