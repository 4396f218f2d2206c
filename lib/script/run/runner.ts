// Does a script's actions in turn, and records that.
import { Readable } from 'node:stream';
import type { Warn } from '../../stream/errors.js';
import { Event } from '../../stream/event.js';
import { withSize } from '../../stream/header.js';
import { pipe, type Recording } from '../../stream/recording.js';
import { MILLISECOND } from '../../stream/time.js';
import { type Action, COMMENT, type Script } from '../script.js';
import { expect, wait } from './checks.js';
import { ScriptedSession } from './scripted-session.js';
import { Timeline } from './timeline.js';
import { Typist } from './typist.js';

export interface RunOptions {
  /** Write delays into the timeline instead of waiting. */
  readonly fast?: boolean;
  readonly seed?: number;
  /** Record the keys, and what else a replay needs. */
  readonly stdin?: boolean;
  /** Keep what is hidden in the recording, where it takes no time. */
  readonly withHidden?: boolean;
  /** Fill the take's `screens`. */
  readonly withScreens?: boolean;
  readonly warn: Warn;
  /** Registers work for every way out. */
  readonly onExit: (cleanup: () => void) => void;
}

/** What a run gives. The screenshots and screens are complete once the recording has been read. */
export interface Take {
  readonly recording: Recording;
  /** Each is a recording of one moment, by the name of its file. */
  readonly screenshots: ReadonlyMap<string, Recording>;
  /** The rows after each action that is not hidden. */
  readonly screens: readonly (readonly string[])[];
}

const isNote = ({ id }: Action): boolean => id === 'Marker' || id === 'Comment';

class ScriptRunner {
  readonly session: ScriptedSession;
  readonly screenshots = new Map<string, Recording>();
  readonly screens: string[][] = [];
  private readonly timeline: Timeline;
  private readonly typist: Typist;
  private comment = '';

  constructor(
    private readonly script: Script,
    private readonly options: RunOptions,
  ) {
    this.session = new ScriptedSession(script, options.stdin === true);
    this.timeline = new Timeline(this.session, options.fast === true);
    this.typist = new Typist(this.session, this.timeline, options.warn, options.seed);
  }

  async run(): Promise<void> {
    const { session, script, timeline, typist } = this;
    const [first] = script.actions;
    // Not even the first prompt is seen of a tape that starts hidden.
    if (script.isTape && first?.id === 'Hide') await this.act(first, script.actions);
    await session.start();
    await timeline.pause(typist.pick(script.delays.start));
    for (const [at, action] of script.actions.entries()) {
      if (!isNote(action)) await typist.endPause();
      await this.act(action, script.actions.slice(at + 1));
      if (!this.options.withScreens || session.hidden) continue;
      await session.settle(100 * MILLISECOND);
      this.screens.push(session.rows);
    }
    await typist.endPause();
    await timeline.pause(typist.pick(script.delays.end));
    // What a tape does last while hidden is to clean up, which the hang-up must not cut short.
    if (script.isTape && session.hidden) await session.settle();
    session.recorder.add('o', '');
    session.recorder.close(session.driver.session.status);
  }

  private async act(action: Action, later: readonly Action[]): Promise<void> {
    const { session, timeline, typist } = this;
    const next = later.find((each) => !isNote(each) && each.id !== 'Screenshot');
    switch (action.id) {
      case 'Input':
        return typist.input(action, next);
      case 'Type':
        return typist.type(action);
      case 'Key':
        return typist.keys(action, next);
      case 'Paste':
        return typist.paste(action);
      case 'Mouse':
        return typist.mouse(action);
      case 'ScrollView':
        for (let turn = 0; turn < action.count; turn++) {
          session.scrollView(action.step);
          await typist.afterKey(action.delay);
        }
        return;
      case 'Wait':
        await wait(session, action);
        return timeline.afterWait();
      case 'Expect':
        await expect(session, action);
        return timeline.afterWait();
      case 'Sleep':
        return timeline.sleep(action.duration);
      case 'Resize':
        session.driver.resize(session.inner(action.size));
        return session.settle();
      case 'Screenshot':
        return this.screenshot(action.path);
      case 'Marker':
        return session.recorder.add('m', action.text, timeline.beat);
      case 'Comment':
        this.comment = action.text;
        return session.recorder.add(COMMENT, action.text, timeline.beat);
      case 'Hide':
        return session.hide(this.options.withHidden === true && later.some(({ id }) => id === 'Show'));
      case 'Show':
        return session.show();
    }
  }

  private async screenshot(path: string): Promise<void> {
    const { session, comment } = this;
    await session.settle(100 * MILLISECOND);
    const events = [Event.of(0, 'o', session.repaint()), ...(comment === '' ? [] : [Event.of(0, COMMENT, comment)])];
    const header = withSize(session.recorder.header, session.driver.screen.size);
    this.screenshots.set(path, await pipe({ header, batches: Readable.from([events]) }, ...this.script.screenFilters));
  }
}

/** A replay needs all the keys, and the output as the program wrote it. */
function warnOfReplay({ actions, screenFilters }: Script, { withHidden, warn }: RunOptions): void {
  const lastShow = actions.findLastIndex(({ id }) => id === 'Show');
  const hide = actions.find(({ id }, at) => id === 'Hide' && at < lastShow);
  if (hide && !withHidden)
    warn(`${hide.where}: a replay will lack what is hidden; to keep that in the file, add --with-hidden`);
  if (screenFilters.length > 0)
    warn(
      'comments and replacements change the output but not the keys, so a replay will differ, and the keys show what was replaced',
    );
}

/** Starts a script. Reading the recording fails if the script does. */
export async function recordScript(script: Script, options: RunOptions): Promise<Take> {
  if (options.stdin) warnOfReplay(script, options);
  const runner = new ScriptRunner(script, options);
  const { recorder, driver } = runner.session;
  options.onExit(() => driver.session.end());
  const recorded = recorder.until(runner.run(), () => driver.close());
  return {
    recording: await pipe(recorded, ...script.filters),
    screenshots: runner.screenshots,
    screens: runner.screens,
  };
}
