/** Modes, margins, the first character set and the keypad. The groups say which setting it is. */
const SETTING = /\x1b(?:\[\?([\d;]{1,40})([hl])|\[[\d;]{0,12}(r)|(\()[0-~]|[=>])/g;

/** What output that is left out does to the terminal's modes. None of its text is kept. */
export class UnrecordedModes {
  private readonly settings = new Map<string, string>();
  /** How each mode was first set. One that ends the other way is as it was. */
  private readonly first = new Map<string, string>();
  private tail = '';

  note(bytes: Buffer): void {
    const text = this.tail + bytes.toString('latin1');
    this.tail = /\x1b(?:\[[?\d;]*|\()?$/.exec(text.slice(-50))?.[0] ?? '';
    for (const [sequence, modes, letter = '', margins, charset] of text.matchAll(SETTING)) {
      if (modes === undefined) this.set(margins ?? charset ?? 'keypad', margins ? `\x1b7${sequence}\x1b8` : sequence);
      for (const mode of modes?.split(';').filter((digits) => /^\d{1,4}$/.test(digits)) ?? []) {
        if (!this.first.has(mode)) this.first.set(mode, letter);
        // Programs show the cursor whether it was hidden or not.
        this.set(mode, this.first.get(mode) === letter || mode === '25' ? `\x1b[?${mode}${letter}` : '');
      }
    }
  }

  /** Output that makes the same changes. */
  get changes(): string {
    return [...this.settings.values()].join('');
  }

  private set(name: string, sequence: string): void {
    this.settings.delete(name);
    this.settings.set(name, sequence);
  }
}
