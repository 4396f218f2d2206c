import { describe, expect, test } from 'vitest';
import { goPattern } from '../../../lib/script/tape/go-pattern.js';
import { readTape } from '../../../lib/script/tape/read.js';

async function read(text, checking = false) {
  const warnings = [];
  const script = await readTape(text, 't.tape', (message) => warnings.push(message), checking);
  return { ...script, warnings };
}

const ms = (length) => [length * 1000, length * 1000];

describe('commands', () => {
  test.for([
    ['Type "a" \'b\'\n  `c` d.txt', [{ id: 'Type', text: 'a b c d.txt', delay: ms(50) }]],
    ['Type "# \\n" # "no"\r\nEnter', [{ text: '# \\n' }, { id: 'Key', keys: ['Enter'] }]],
    ['Type@.5 "a" Down@10ms 3', [{ delay: ms(500) }, { keys: ['Down', 'Down', 'Down'], delay: ms(10) }]],
    ['Tab Set TypingSpeed 1s Tab', [{ delay: ms(50) }, { delay: ms(1000) }]],
    ['Sleep 2 Sleep 1m Sleep 300 ms', [{ duration: 2e6 }, { duration: 6e7 }, { duration: 3e5 }]],
    [
      'Ctrl+s Ctrl + Alt + ] Ctrl+"\\"',
      [{ keys: ['Ctrl+s'], delay: [0, 0] }, { keys: ['Ctrl+Alt+]'] }, { keys: ['Ctrl+\\'] }],
    ],
    ['Alt+"ab" Shift+Tab Alt+Enter', [{ keys: ['Alt+a', 'Alt+b'] }, { keys: ['Shift+Tab'] }, { keys: ['Alt+Enter'] }]],
    ['Ctrl+1 Ctrl+"2"', [{ keys: ['Ctrl+1'] }, { keys: ['Ctrl+2'] }]],
    ['Copy "a" "b" Paste', [{ id: 'Type', text: 'a b', delay: [0, 0] }]],
    [
      'ScrollUp 2 ScrollDown@1s',
      [
        { id: 'ScrollView', step: 1, count: 2 },
        { step: -1, count: 1, delay: ms(1000) },
      ],
    ],
    ['Wait', [{ id: 'Wait', shown: { written: '>$' }, cursorLine: true, timeout: 15e6 }]],
    ['Set WaitPattern /x/ Set WaitTimeout 1m Wait+Line', [{ shown: { written: 'x' }, timeout: 6e7 }]],
    [
      'Wait+Screen@2s /a\\/ #b/',
      [{ shown: { regex: expect.toSatisfy((regex) => regex.test('a/ #b')) }, cursorLine: false, timeout: 2e6 }],
    ],
  ])('%j', async ([text, actions]) => {
    expect(await read(text)).toMatchObject({ actions, warnings: [] });
  });

  test.for([
    ['Tab\n  Slep 1s', /^t.tape:2:3: 'Slep' is not a command; did you mean Sleep/],
    ['Type "a"\nSlep 1s', /^t.tape:2:6: '1s' is not a command/],
    ['Sleep\nEnter', /^t.tape:1:6: a time .* is missing/],
    ['Type "é" Sleep soon', /^t.tape:1:16: 'soon' is not a time/],
    ['Type Enter', /^t.tape:1:6: 'Enter' is not text/],
    ['Wait /(/', /^t.tape:1:6: '\(' is not a regular expression/],
    ['Ctrl+Entr', /^t.tape:1:1: a terminal has no key 'Ctrl\+Entr'/],
    ['Set FontSize 2.5', /^t.tape:1:14: '2.5' is not a whole number/],
    ['Set Theme "Drakula"', /^t.tape:1:11: .*did you mean 'dracula'/],
    ['Set Theme { "red": "rouge" }', /^t.tape:1:11: red: 'rouge' is not a colour/],
    ['Output frames', /^t.tape:1:8: 'frames' names no kind of output/],
    ['Screenshot a.jpg', /^t.tape:1:12: .*\.png/],
    ['Source nothing.tape', /^t.tape:1:1: nothing.tape: no such file/],
    ['Output a.gfi', /^t.tape:1:8: 'a.gfi' names no kind/],
    ['Wait /a(?i)b/', /only at the start/],
    ['Set MarginFill no.png Tab', /MarginFill: 'no.png' is neither/],
    ['Hide Enter', /shows nothing/],
    ['Set Width 120 Tab', /no room for text/],
  ])('%j is refused', async ([text, message]) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  test.for([
    ['Set Fontsize 9 Tab', /^t.tape:1:5: the setting 'Fontsize' is not known.*did you mean FontSize/],
    ['Tab Set FontSize 9', /^t.tape:1:9: FontSize is ignored after the first command/],
    ['Type "a\nTab', /^t.tape:1:6: the quote is not closed/],
    ['Type "a"\nEntr', /^t.tape:2:1: 'Entr' is no command, so it is typed/],
    ['Set Theme "Monokai Pro" Tab', /the default is used/],
    ['Set FontFamily "No Such Font" Tab', /'No Such Font' is not installed, so 'JetBrains Mono' is used/],
    ['Paste', /no Copy before it/],
  ])('%j gets a warning, and the default size', async ([text, message]) => {
    expect(await read(text)).toMatchObject({
      warnings: [expect.stringMatching(message)],
      size: { cols: 75, rows: 16 },
    });
  });
});

describe('sizes', () => {
  // As xterm.js 5.5 fits itself into ttyd's page in Chromium.
  test.for([
    ['JetBrains Mono', '117x26 105x22 95x20 87x18 75x16 52x10 37x7'],
    ['DejaVu Sans Mono', '117x29 105x24 95x22 81x19 75x18 52x12 37x8'],
  ])('of %s', async ([font, sizes]) => {
    const sizeAt = async (pixels) => (await read(`Set FontFamily "${font}" Set FontSize ${pixels} Tab`)).size;
    const found = await Promise.all([14, 16, 18, 20, 22, 32, 46].map(sizeAt));
    expect(found.map(({ cols, rows }) => `${cols}x${rows}`).join(' ')).toBe(sizes);
  });

  test.for([
    ['Env A "b" Set Margin 20 Set WindowBar Rings Set LineHeight 1.2 Set LetterSpacing 0', '78x11 1200x600'],
    ['Set Columns 80 Set Rows 24', '80x24 1266x826'],
    ['Set Columns 20 Set Width 900', '20x16 900x600'],
    ['Set Rows 24 Set Height 600', '75x24 1200x826'],
  ])('with %s', async ([text, sizes]) => {
    const { size, looks } = await read(`${text} Tab`);
    expect(`${size.cols}x${size.rows} ${looks.size.width}x${looks.size.height}`).toBe(sizes);
  });
});

test('a theme in JSON is filled from the default', async () => {
  const { theme, looks } = await read(
    'Set Theme { "name": "x", "purple": "#123456", "background": "#fff", "cursor": "#010203" } Tab',
  );
  expect({ ...theme, cursor: looks.cursorColour & 0xffffff }).toEqual({
    fg: '#dddddd',
    bg: '#ffffff',
    palette: expect.stringMatching(/^#282a2e:(#\w+:){4}#123456:/),
    cursor: 0x010203,
  });
});

test.for([
  [String.raw`^\Qa.(\E$`, 'a.(', 'ab('],
  [String.raw`(?iU)\x{e9}\pN\p{Greek}`, 'É1λ', 'É1l'],
  [String.raw`^\w+$`, 'abc', 'é'],
  ['^b$', 'b', 'a\nb\nc'],
  ['(?m)^b$', 'a\nb\nc', 'ab'],
])("Go's pattern %s", ([pattern, matching, other]) => {
  const { regex } = goPattern(pattern);
  expect({ matching: matching.search(regex) >= 0, other: other.search(regex) >= 0 }).toEqual({
    matching: true,
    other: false,
  });
});
