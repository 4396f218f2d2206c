import { replaceMethod } from './hooks.js';
import type { Charset, Core } from './internals.js';

/** The emulator keeps the table of a character set, but not the letter that selected it. */
export class CharsetNames {
  private readonly finals = new WeakMap<object, string>();

  constructor({ _inputHandler: handler, _charsetService: service }: Core) {
    replaceMethod(handler, 'selectCharset', (select) => (designation) => {
      select(designation);
      for (const charset of service._charsets) {
        if (charset && !this.finals.has(charset)) this.finals.set(charset, designation.slice(1));
      }
      return true;
    });
  }

  finalOf(charset: Charset): string {
    return (charset && this.finals.get(charset)) ?? 'B';
  }
}
