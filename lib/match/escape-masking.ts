// Keeps escape sequences from a pattern that is meant for text, at the same length.

/** Characters that the pattern must not see stand as these lone surrogates, which lossless text never holds. */
const HIDDEN = 0xdc00;

export const hide = (text: string): string =>
  text.replace(/[\0-\x7f]/g, (character) => String.fromCharCode(HIDDEN + character.charCodeAt(0)));
export const reveal = (text: string): string =>
  text.replace(/[\udc00-\udc7f]/gu, (character) => String.fromCharCode(character.charCodeAt(0) - HIDDEN));

/** Whether a pattern names ESC, and so is meant to see sequences. */
export const seesSequences = ({ source }: RegExp): boolean => /\x1b|\\x1b|\\u\{1b\}|\\u001b/i.test(source);
