import { TermpipeError } from '../../stream/errors.js';

/** The relay will not do this, and asking again will not help. The status is HTTP's. */
export class Refusal extends TermpipeError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Names of streams and users can be any short line of text, and are escaped wherever they are shown. */
export function checkedName(name: string, what: string): string {
  if (/^[^\p{C}/]{1,64}$/u.test(name) && !/^\.\.?$/.test(name)) return name;
  throw new Refusal(400, `${what} must be 1 to 64 printable characters, with no slash`);
}
