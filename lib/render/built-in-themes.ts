import type { HeaderTheme } from '../stream/header.js';

/** Text, background, and 8 or 16 colours. */
const THEMES = {
  asciinema:
    'cccccc 121314 000000 dd3c69 4ebf22 ddaf3c 26b0d7 b954e1 54e1b9 d9d9d9 4d4d4d dd3c69 4ebf22 ddaf3c 26b0d7 b954e1 54e1b9 ffffff',
  dracula:
    'f8f8f2 282a36 21222c ff5555 50fa7b f1fa8c bd93f9 ff79c6 8be9fd f8f8f2 6272a4 ff6e6e 69ff94 ffffa5 d6acff ff92df a4ffff ffffff',
  monokai:
    'f8f8f2 272822 272822 f92672 a6e22e f4bf75 66d9ef ae81ff a1efe4 f8f8f2 75715e f92672 a6e22e f4bf75 66d9ef ae81ff a1efe4 f9f8f5',
  nord: 'eceff4 2e3440 3b4252 bf616a a3be8c ebcb8b 81a1c1 b48ead 88c0d0 eceff4',
  'solarized-dark':
    '839496 002b36 073642 dc322f 859900 b58900 268bd2 d33682 2aa198 eee8d5 002b36 cb4b16 586e75 657b83 839496 6c71c4 93a1a1 fdf6e3',
  'solarized-light':
    '657b83 fdf6e3 073642 dc322f 859900 b58900 268bd2 d33682 2aa198 eee8d5 002b36 cb4b16 586e75 657b83 839496 6c71c4 93a1a1 fdf6e3',
  tango:
    'cccccc 121314 000000 cc0000 4e9a06 c4a000 3465a4 75507b 06989a d3d7cf 555753 ef2929 8ae234 fce94f 729fcf ad7fa8 34e2e2 eeeeec',
};

export const THEME_NAMES = Object.keys(THEMES) as (keyof typeof THEMES)[];

export function unpackTheme(colours: string): HeaderTheme {
  const [fg = '', bg = '', ...palette] = colours.split(' ').map((digits) => `#${digits}`);
  return { fg, bg, palette: palette.join(':') };
}

export const namedTheme = (name: keyof typeof THEMES): HeaderTheme => unpackTheme(THEMES[name]);
