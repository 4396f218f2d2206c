import { CSI, ESC, OSC, ST } from '../screen/escapes.js';

/** DEC private modes that are on in a fresh terminal: wrapping, key repeat and the cursor. */
const ON_BY_DEFAULT = new Set([7, 8, 25]);
const ALTERNATE_SCREENS = new Set([47, 1047, 1049]);

/** Modes whose reset would clear the screen, move the cursor or undo the user's own choice. */
const LEFT_ALONE = new Set([2, 3, 12, 1034, 1036, 1048]);

const TITLE = [/\x1b\][012];/, `${CSI}23;0t`] as const;

/** A stop every eight columns. The cursor stays at the right edge of a narrower terminal. */
const USUAL_TABS = `${ESC}7${CSI}3g\r${`${CSI}8C${ESC}H`.repeat(50)}${ESC}8`;

/** Other lasting changes: what makes one, and what undoes it. */
const CHANGES: readonly (readonly [RegExp, string])[] = [
  [/\x1b\[[\d;]+r/, `${ESC}7${CSI}r${ESC}8`],
  [/\x1b\[[\d;:]+m/, `${CSI}0m`],
  [/\x1b[()]|\x0e/, `${ESC}(B${ESC})B\x0f`],
  TITLE,
  [/\x1b(?:H|\[[03]?g)/, USUAL_TABS],
  [/\x1b=/, `${ESC}>`],
  [/\x1b\[(4|20)h/, `${CSI}4;20l`],
  [/\x1b\[\d q/, `${CSI}0 q`],
  [/\x1b\[>4;\dm/, `${CSI}>4m`],
  [/\x1b\[[>=][\d;]+u/, `${CSI}=0u`],
  [/\x1b\]8;/, `${OSC}8;;${ST}`],
  [/\x1b\](4|1[0-2]);/, [104, 110, 111, 112].map((code) => `${OSC}${code}${ST}`).join('')],
];

/** Notes what played output does to a terminal, to undo just that afterwards. */
export class TerminalReset {
  private readonly modes = new Map<number, boolean>();
  private unseen = CHANGES;
  private midLine = false;

  /** Takes output that holds whole sequences. Returns what must be written before it. */
  note(text: string): string {
    const savesTitle = this.unseen.includes(TITLE) && TITLE[0].test(text);
    for (const [, numbers = '', letter] of text.matchAll(/\x1b\[\?([\d;]{1,100})([hl])/g)) {
      for (const mode of numbers.split(';').map(Number)) {
        if (mode < 10_000) this.modes.set(ALTERNATE_SCREENS.has(mode) ? 1049 : mode, letter === 'h');
      }
    }
    this.unseen = this.unseen.filter(([change]) => !change.test(text));
    const tail = text.slice(-200).replace(/\x1b\[[ -?]*[@-~]|\x1b[ -/]*[0-~]|\r/g, '');
    if (tail !== '') this.midLine = !tail.endsWith('\n');
    return savesTitle ? `${CSI}22;0t` : '';
  }

  /** The output that leaves the terminal fit for a prompt. */
  undo(): string {
    let text = '';
    for (const [mode, on] of this.modes) {
      if (on !== ON_BY_DEFAULT.has(mode) && !LEFT_ALONE.has(mode)) text += `${CSI}?${mode}${on ? 'l' : 'h'}`;
    }
    for (const change of CHANGES) if (!this.unseen.includes(change)) text += change[1];
    return text + (this.midLine ? '\r\n' : '');
  }
}
