// How a cast is told by its start.

/** The first keys of terminalizer, tlog and JumpServer, whose output may be the word `version`. */
const OTHER_JSON = /^\{\s*"(?:config"|records"|ver"|\d)/;

/** Most input is a cast, and loads none of the other formats. A ttyrec stamp would have a NUL among these bytes. */
export const startsAsCast = (head: Buffer): boolean =>
  /^\{[\t-~]{11}/.test(head.toString('latin1', 0, 12)) &&
  head.includes('"version"') &&
  !OTHER_JSON.test(head.toString('latin1', 0, 32));

export const EVENT_LINE = /^\s*\[\s*-?\d[\d.eE+-]*\s*,\s*"[a-z]"\s*,|"version":\s*[123],\s*"(?:width|term)"/m;

/** Lines of JSON, or text in braces, with no sign of a cast. */
const isBracedLog = (text: string): boolean =>
  /^\s*\{\s*[^\s"}]|\}\r?\n\{/.test(text) && !/version|width|stdout/.test(text) && !EVENT_LINE.test(text);

export const mayBeCast = (text: string): boolean => /^\s*\{/.test(text) && !isBracedLog(text);
