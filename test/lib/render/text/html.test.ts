import { expect, test } from 'vitest';
import { htmlForm } from '../../../../lib/render/text/html.js';
import { renderLines } from '../../../../lib/render/text/lines.js';
import { themeOf } from '../../../../lib/render/theme.js';
import { bytesOf, recordingOf } from '../../../support/recordings.js';

const html = async (output, header = {}) =>
  (await bytesOf(renderLines(recordingOf([[0, 'o', output]], header), htmlForm(themeOf(header))))).toString();

test.each([
  ['\x1b[31ma\x1b[0m\x1b[38;5;1mb\x1b[mc', '<span style="color:#dd3c69">ab</span>c'],
  ['\x1b[38;5;208;48;5;232ma', '<span style="color:#ff8700;background-color:#080808">a</span>'],
  ['\x1b[38:2::1:2:3ma', '<span style="color:#010203">a</span>'],
  ['\x1b[1;3ma', '<span style="font-weight:bold;font-style:italic">a</span>'],
  ['\x1b[4:3;9;53ma', '<span style="text-decoration:underline overline line-through wavy">a</span>'],
  ['\x1b[7ma ', '<span style="color:#121314;background-color:#cccccc">a </span>'],
  ['\x1b[2ma', '<span style="color:#6f7070">a</span>'],
  ['</pre><script>&"', '&lt;/pre&gt;&lt;script&gt;&amp;&quot;'],
  ['\x1b]8;;javascript:alert(1)\x07a\x1b]8;;\x07', 'a'],
  [
    '\x1b]8;;https://a.test/"\x07a\x1b]8;;\x07b',
    '<a href="https://a.test/&quot;" rel="noopener noreferrer" style="color:inherit">a</a>b',
  ],
])('%j', async (output, line) => {
  expect((await html(output)).split('\n').slice(1)).toEqual([line, '</pre>', '']);
});

test("uses the recording's theme", async () => {
  const theme = { fg: '#111111', bg: '#eeeeee', palette: Array(8).fill('#123456').join(':') };
  expect(await html('\x1b[91ma', { theme })).toMatch(/color:#111111;background-color:#eeeeee.*color:#123456/s);
});

test.each([
  ['👩\u200d💻', 4],
  ['🏳\ufe0f\u200d🌈', 3],
  ['☝🏽', 3],
  ['🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}', 2],
])('keeps %s in one element, as wide as its cells', async (emoji, width) => {
  expect(await html(`a${emoji}b`)).toContain(`width:${width}ch;text-align:center">${emoji}</span>b`);
});
