import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Player } from '../../../lib/play/player.js';
import { Screen } from '../../../lib/screen/screen.js';
import { anyOutput, screenAfter, SMALL, stateOf } from '../../support/output.js';
import { recordingOf } from '../../support/recordings.js';
import { runs } from '../../support/runs.js';
import { letters } from '../../support/shell.js';

test('a seek to any point shows the same screen as playing up to it', async () => {
  // The padding shows nothing, and is long enough for keyframes to be made.
  const frame = fc.oneof({ weight: 4, arbitrary: anyOutput }, fc.constant(`\x1b]999;${'x'.repeat(270_000)}\x07`));
  await fc.assert(
    fc.asyncProperty(
      fc.array(frame, { minLength: 1, maxLength: 12 }),
      fc.array(fc.nat(13), { minLength: 1, maxLength: 4 }),
      async (texts, targets) => {
        const screen = new Screen(SMALL);
        const recording = recordingOf(
          texts.map((text, at) => [at + 0.5, 'o', text]),
          { width: SMALL.cols, height: SMALL.rows },
          [2],
        );
        const player = new Player(recording, { write: (text) => screen.write(text) });
        for (const target of targets) {
          await player.seek(target * 1e6);
          expect(stateOf(screen)).toEqual(stateOf(screenAfter(SMALL, ...texts.slice(0, target))));
        }
        player.stop();
      },
    ),
    runs(30),
  );
});

test('it tells what happens, in order', async () => {
  const told = [];
  const events = [...letters(1), [2, 'i', 'k'], [3, 'm', 'here'], [4, 'o', 'z']];
  const player = new Player(recordingOf(events), {
    delay: false,
    pauseOnMarkers: true,
    write: (text) => told.push(text),
  });
  for (const name of ['play', 'pause', 'input', 'marker', 'end'])
    player.on(name, (detail) => told.push(detail ?? name));
  player.once('marker', () => setTimeout(() => player.play()));
  await player.play();
  expect(told).toEqual(['play', 'a', 'k', 'pause', 'here', 'play', 'z', 'end']);
  await player.seek('marker:here');
  expect(player.position).toEqual(3e6);
  expect(player.duration).toEqual(4e6);
  await expect(player.seek('marker:none')).rejects.toThrow('no marker');
  player.stop();
});

test('playback starts while the input is still open, and an error in it ends playback', async () => {
  let open;
  const { header, batches } = recordingOf(letters(0));
  async function* live() {
    yield* batches;
    await written;
    throw new Error('broken');
  }
  const written = new Promise((done) => (open = done));
  await expect(new Player({ header, batches: live() }, { write: () => open() }).play()).rejects.toThrow('broken');
});
