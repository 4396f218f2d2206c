import { View } from '../play/view.js';
import type { Driver } from '../pty/driver.js';
import { inForeground } from '../pty/process-state.js';
import { Tty } from '../pty/tty.js';
import { WholeSequences } from '../screen/escapes.js';
import { withoutQueries } from '../screen/queries.js';
import type { Warn } from '../stream/errors.js';
import { decodeLossless } from '../stream/utf8.js';

/** The user, who may watch a replay or take it over. */
export class ReplayDisplay {
  private terminal: Tty | undefined;
  private view: View | undefined;

  /** `display` shows each run: on the terminal for true, or else through a function. */
  constructor(
    private readonly display: boolean | ((text: string) => void),
    private readonly warn: Warn,
  ) {}

  watch(driver: Driver): void {
    const { display } = this;
    const sequences = new WholeSequences();
    if (display === true) this.show(driver);
    else if (display) driver.session.on('output', (bytes) => display(withoutQueries(sequences.push(bytes.toString()))));
  }

  /** Lets the user type into the program until it ends. */
  async takeOver(driver: Driver): Promise<void> {
    const terminal = this.terminal ?? this.show(driver);
    if (!terminal || !inForeground()) return this.warn('there is no terminal to hand over to, so the replay ends here');
    driver.answering = true;
    driver.resume();
    terminal.input().on('data', (keys: Buffer) => driver.session.send(keys));
    await driver.session.wait();
  }

  /** Gives the terminal back. */
  leave(): void {
    this.view?.close();
    this.terminal?.close();
    this.view = undefined;
    this.terminal = undefined;
  }

  private show({ session, screen, reads }: Driver): Tty | undefined {
    const terminal = inForeground() ? Tty.open(1) : undefined;
    this.terminal = terminal;
    if (!terminal) return undefined;
    terminal.enterRaw({ signals: reads === 0 });
    const view = new View(terminal, screen.size);
    this.view = view;
    if (reads > 0) {
      view.emulate();
      view.write(screen.repaint());
    }
    const ifShown = (action: () => void): void => (this.view === view ? action() : undefined);
    session.on('output', (bytes) => ifShown(() => view.write(decodeLossless(bytes))));
    session.on('resize', (size) => ifShown(() => view.resize(size)));
    return terminal;
  }
}
