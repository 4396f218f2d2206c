import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { printAscii } from '../../../../lib/screen/xterm/fast-print.js';
import { anyOutput, screenAfter, SMALL, stateOf } from '../../../support/output.js';
import { runs } from '../../../support/runs.js';

vi.mock('../../../../lib/screen/xterm/fast-print.js', { spy: true });

test('the fast path prints as the emulator does', () => {
  let taken = 0;
  fc.assert(
    fc.property(anyOutput, (output) => {
      vi.mocked(printAscii).mockReset();
      const fast = stateOf(screenAfter(SMALL, output));
      taken += vi.mocked(printAscii).mock.results.filter(({ value }) => value).length;
      vi.mocked(printAscii).mockReturnValue(false);
      expect(fast).toEqual(stateOf(screenAfter(SMALL, output)));
    }),
    runs(400),
  );
  expect(taken).toBeGreaterThan(runs(400).numRuns);
});
