import { describe, expect } from 'vitest';
import { cast, test } from '../support/shell.js';

const INPUT = cast([[0, 'o', '\x1b[35mx\x1b[95my']], { width: 4, height: 1 });

/** The background, the text, and the two magentas. */
async function colours(sh, theme) {
  const { stdout, stderr } = await sh.run(`trender-svg --no-cursor --theme ${theme}`, INPUT);
  return { colours: [...new Set(stdout.match(/(?<=#)[\da-f]{6}\b/g))].join(' '), stderr };
}

const HUES = ['black', 'red', 'green', 'yellow', 'blue', 'purple', 'cyan', 'white'];
const SCHEME = {
  name: 'Mine // too',
  background: '#102030',
  foreground: '#F0E0D0',
  ...Object.fromEntries(HUES.map((hue, at) => [hue, `#00000${at}`])),
  ...Object.fromEntries(HUES.map((hue, at) => [`bright${hue[0].toUpperCase()}${hue.slice(1)}`, `#0000f${at}`])),
};

const itermColour = (name, levels, space = 'sRGB') => `<key>${name} Color</key>
<dict><key>Color Space</key><string>${space}</string>
${['Red', 'Green', 'Blue'].map((part, at) => `<key>${part} Component</key> <real>${levels[at] / 255}</real>`).join('\n')}
</dict>`;

const PLIST = `<?xml version="1.0"?><plist version="1.0"><dict>
${Array.from({ length: 16 }, (_, at) => itermColour(`Ansi ${at}`, [0, 0, at < 8 ? at : 232 + at])).join('')}
${itermColour('Background', [16, 32, 48])}${itermColour('Foreground', [240, 224, 208])}</dict></plist>`;

describe.concurrent('themes', () => {
  test.for([
    ["'CATPPUCCIN Mocha'", '1e1e2e'],
    ["'Rosé Pine'", '191724'],
    ['Dracula', '282a36'],
  ])('%s has the background %s', async ([name, background], { sh }) => {
    expect((await colours(sh, name)).colours.slice(0, 6)).toBe(background);
  });

  test('--list-themes needs no input, and names each once', async ({ sh }) => {
    const names = (await sh.run('trender-gif --list-themes')).stdout.toLowerCase().trim().split('\n');
    expect(names.length).toBeGreaterThan(300);
    expect(names.filter((name) => name === 'dracula')).toHaveLength(1);
  });

  test('a wrong name gets a suggestion', async ({ sh }) => {
    expect(await sh.run("trender-html --theme 'Catpuccin Moka'", INPUT)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/did you mean .catppuccin-mocha.\?/),
    });
  });

  test.for([
    ['iTerm2', PLIST],
    ['VHS', JSON.stringify(SCHEME).replace('purple', 'magenta').replace('Purple', 'Magenta')],
    ['Windows Terminal', `// Settings\n{ "schemes": [${JSON.stringify(SCHEME)},], /* the end */ }`],
  ])('a file of %s is read, though a theme has its name', async ([, text], { sh }) => {
    sh.write('ubuntu', text);
    expect(await colours(sh, 'ubuntu')).toEqual({ colours: '102030 f0e0d0 000005 0000f5', stderr: '' });
  });

  test('Display P3 is converted, and missing colours are reported', async ({ sh }) => {
    sh.write('p3', `<plist><dict>${itermColour('Background', [234, 51, 35], 'P3')}</dict></plist>`);
    expect(await colours(sh, 'p3')).toEqual({
      colours: expect.stringMatching(/^ff0000 cccccc/),
      stderr: expect.stringContaining('1 of 18 colours'),
    });
  });

  test.for([
    [[SCHEME, SCHEME], 'it holds 2 schemes'],
    [{ ...SCHEME, red: '"><x' }, 'red: .* is not a colour'],
    [{ name: 'none' }, 'not a theme'],
  ])('a bad file is refused: %#', async ([content, message], { sh }) => {
    sh.write('bad.json', JSON.stringify(content));
    expect((await colours(sh, 'bad.json')).stderr).toMatch(new RegExp(`bad.json: ${message}`));
  });
});
