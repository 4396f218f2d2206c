/** PNG, GIF, JPEG, PDF, ELF, RIFF and MP4, which can begin with a stretch of plain text. */
const MAGIC = /^(?:\x89PNG|GIF8[79]a|\xff\xd8\xff|%PDF-|\x7fELF|RIFF[^]{4}[A-Z]{3}|[^]{4}ftyp)/;

/** Controls that terminal output seldom holds. A twelfth of random bytes are among them. */
const UNUSUAL = /[\x00-\x06\x10-\x1a\x1c-\x1f]/g;

/** Whether these first bytes of a file are something other than terminal output or text. */
export function isBinary(head: Buffer): boolean {
  const text = head.toString('latin1');
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  // Old programs pad their escape sequences with NUL.
  return MAGIC.test(text) || count(UNUSUAL) > text.length / 25 + 50 * count(/\x1b\[[\d;?]*[A-Za-z]/g);
}
