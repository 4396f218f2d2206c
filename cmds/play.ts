import { command, flag, option, text, withDefault } from '../lib/cli/command.js';
import { atEnd, onEveryExit } from '../lib/cli/exit.js';
import { inputOptions, openInput } from '../lib/cli/input.js';
import { setRawMessages, warn } from '../lib/cli/messages.js';
import { standardSink } from '../lib/cli/output.js';
import { position, resolvePositions } from '../lib/cli/position-options.js';
import { isTerminal, STDERR, STDOUT } from '../lib/cli/standard-streams.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { wholeNumber } from '../lib/cli/value-parsers.js';
import { play } from '../lib/play/playback.js';
import { idleOption, speedOption } from '../lib/render/cli/options.js';
import { pipe } from '../lib/stream/recording.js';

export default command({
  summary: 'play a recording in the terminal',
  args: {
    speed: speedOption,
    'idle-time-limit': idleOption,
    'no-delay': flag('write everything at once'),
    'start-at': option('TIME', position, 'start here, with the screen as it then was'),
    loop: withDefault(Infinity, option('N', wholeNumber(1), 'play N times, or for ever'), /^\d+$/),
    paused: flag('wait for a key before starting'),
    'pause-on-markers': flag('pause at each marker'),
    status: flag('show position, length, frame, speed and markers on the last line'),
    summary: flag('tell at the end how many frames were played, and for how long'),
    timestamps: withDefault('', option('FORMAT', text, 'print times, as for strftime, instead of waiting'), /%./),
    raw: flag('also pass on queries and clipboard writes'),
    ...inputOptions,
  },
  examples: [
    ['tplay --speed 2 demo.cast', 'play at double speed; ? shows the keys'],
    ['tplay --status --start-at 50% demo.cast', 'start halfway, with a status line'],
  ],
  step: { isLive: true },
  async run(given) {
    warnUnused(given, [
      [given['no-delay'], ['speed', 'idle-time-limit'], 'with --no-delay'],
      [given.timestamps !== undefined, ['speed', 'idle-time-limit'], 'with --timestamps'],
      [!isTerminal(STDOUT), ['paused', 'pause-on-markers', 'status'], 'unless the output is a terminal'],
    ]);
    const [values, input] = await resolvePositions(given, await openInput(given, { raw: 'shown' }));
    const { timestamps } = values;
    const stamps =
      timestamps === undefined ? [] : [(await import('../lib/edit/timestamps.js')).stampOutput(timestamps)];
    const sink = isTerminal(STDOUT) ? undefined : standardSink();
    // Its input, and the steps before it in a chain, may warn while it plays.
    if (!sink) setRawMessages(isTerminal(STDERR));
    const started = performance.now();
    const frames = await play(await pipe(input, ...stamps), {
      ...{ speed: values.speed, loop: values.loop, paused: values.paused, status: values.status, raw: values.raw },
      idleLimit: values['idle-time-limit'],
      delay: !values['no-delay'] && timestamps === undefined,
      startAt: values['start-at'],
      pauseOnMarkers: values['pause-on-markers'],
      pipe: sink && ((chunk) => sink.write(chunk)),
      onExit: sink ? atEnd : onEveryExit,
    });
    if (values.summary) warn(`played ${frames} frames in ${((performance.now() - started) / 1000).toFixed(3)} s`);
  },
});
