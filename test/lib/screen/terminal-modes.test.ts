import { expect, test } from 'vitest';
import { TerminalModes } from '../../../lib/screen/terminal-modes.js';
import { screenAfter, SMALL } from '../../support/output.js';

function modesAfter(pieces) {
  const modes = new TerminalModes();
  for (const piece of pieces) modes.read(piece);
  return modes;
}

test.each([
  ['modes that are left changed', '\x1b[?25;7l\x1b[?1000h\x1b[?7h', '\x1b[?25h\x1b[?1000l'],
  ['the alternate screen, by whichever mode', '\x1b[?1049h\x1b[?1049l\x1b[?47h', '\x1b[?1049l'],
  ['no alternate screen that another mode has left', '\x1b[?47h\x1b[?1047l', ''],
  ['no mode whose reset clears the screen', '\x1b[?3h', ''],
  ['other settings', '\x1b[5 q\x1b[31m', '\x1b[0m\x1b[0 q'],
])('undo covers %s', (_, output, expected) => {
  expect(modesAfter([output]).undo()).toBe(expected);
});

test.each([
  ['the last of each, in order', '\x1b=\x1b(0\x1b[?1h\x1b[2;3r\x1b>', '\x1b(0\x1b[?1h\x1b7\x1b[2;3r\x1b8\x1b>'],
  ['no mode that is back as it was', '\x1b[?1049h\x1b[?25l\x1b[?1049l\x1b[?25h', '\x1b[?25h'],
  ['no text', 'secret\x1b]2;secret\x07\x1b]8;;secret\x07', ''],
])('changes hold %s, however the output is split', (_, output, expected) => {
  expect(modesAfter([output]).changes()).toBe(expected);
  expect(modesAfter([...output]).changes()).toBe(expected);
});

test('a repaint has only the last mouse mode, and no mode that a soft reset has ended', () => {
  const output = screenAfter(SMALL, '\x1b[?1003;2004h\x1b[?1000h\x1b[!p').repaint();
  expect(output.match(/(?<=\?)\d{4}(?=h)/g)).toEqual(['1000']);
});
