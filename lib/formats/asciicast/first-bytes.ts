// How a cast is told by its start.

/** The first keys of terminalizer, tlog and JumpServer, whose output may be the word `version`. */
const OTHER_JSON = /^\{\s*"(?:config"|records"|ver"|\d)/;

/** Most input is a cast, and loads none of the other formats. A ttyrec stamp would have a NUL among these bytes. */
export const startsAsCast = (head: Buffer): boolean =>
  /^\{[\t-~]{11}/.test(head.toString('latin1', 0, 12)) &&
  head.includes('"version"') &&
  !OTHER_JSON.test(head.toString('latin1', 0, 32));

export const EVENT_LINE = /^\s*\[\s*-?\d[\d.eE+-]*\s*,\s*"[a-z]"\s*,|"version":\s*[123],\s*"(?:width|term)"/m;

const hasCastWords = (text: string): boolean => /version|width|stdout/.test(text);

/** A JSON log can have those words too, as in Docker's `"stream":"stdout"`, but not as a cast's keys. */
const hasCastKeys = (text: string): boolean => /"(?:version|width)"\s*:|"stdout"\s*:\s*\[/.test(text);

/** Lines of JSON, or text in braces, with no sign of a cast. */
const isBracedLog = (text: string): boolean =>
  (/\}\r?\n\{/.test(text) ? !hasCastKeys(text) : /^\s*\{\s*[^\s"}]/.test(text) && !hasCastWords(text)) &&
  !EVENT_LINE.test(text);

export const mayBeCast = (text: string): boolean => /^\s*\{/.test(text) && !isBracedLog(text);
