import { AsciiMarkup } from '../../screen/ascii-markup.js';
import type { Line, Style } from '../../screen/style.js';
import { widthOf } from '../../screen/width.js';
import { PAGE_END, pageStart } from '../html-document.js';
import { escapeMarkup, safeLink } from '../markup.js';
import { coloursOf, resolveColour, type Theme } from '../theme.js';
import type { Form } from './lines.js';
import { PageIcons } from './page-icons.js';
import { PageShapes } from './page-shapes.js';

function css(style: Style, theme: Theme): string {
  const { text, fill } = coloursOf(style, theme);
  const lines = [
    style.underline !== 'none' && 'underline',
    style.overline && 'overline',
    style.strike && 'line-through',
    style.blink && 'blink',
  ];
  const shape = style.underline !== 'none' && style.underline !== 'single' && style.underline.replace('curly', 'wavy');
  const decoration = [...lines, shape, style.underline !== 'none' && resolveColour(style.underlineColour, theme)]
    .filter(Boolean)
    .join(' ');
  const rules = [
    text !== theme.foreground && `color:${text}`,
    fill !== theme.background && `background-color:${fill}`,
    style.bold && 'font-weight:bold',
    style.italic && 'font-style:italic',
    decoration && `text-decoration:${decoration}`,
  ];
  return rules.filter(Boolean).join(';');
}

/** The markup before and after text in a style. */
function tags(style: Style, theme: Theme): readonly [string, string] {
  const rules = css(style, theme);
  const link = safeLink(style.link);
  const [open, close] = rules ? [`<span style="${rules}">`, '</span>'] : ['', ''];
  if (link === undefined) return [open, close];
  return [`<a href="${escapeMarkup(link)}" rel="noopener noreferrer" style="color:inherit">${open}`, `${close}</a>`];
}

const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3fffd}]/u;

/** A narrow symbol that what follows makes an emoji. */
const MADE_EMOJI = /\p{Extended_Pictographic}(?=\ufe0f|\u200d|\p{Emoji_Modifier})/u;

/** What must share an element with the character before it, for the two to be drawn as one. */
const JOINED = /\u200d\p{Extended_Pictographic}?|[\p{M}\u{e0020}-\u{e007f}]/u;

const ANY_WIDTH = new RegExp(`(?:(?:${WIDE.source}|${MADE_EMOJI.source})(?:${JOINED.source})*)+`, 'gu');

/** Fonts make CJK and emoji any width, which would push the rest of the line out of its columns. */
const placedByCell = (html: string): string =>
  html.replace(
    ANY_WIDTH,
    (run) => `<span style="display:inline-block;width:${widthOf(run)}ch;text-align:center">${run}</span>`,
  );

/** Printable ASCII that needs no escaping. */
const INERT = /^[ !#-%(-;=?-~]*$/;

/** Turns lines into HTML with inline styles, so that it can be pasted into any page. */
function lineMarkup(theme: Theme): (line: Line) => string {
  const known = new WeakMap<Style, readonly [string, string]>();
  return ({ text: whole, runs = [] }) => {
    const isInert = INERT.test(whole);
    let html = '';
    let current: readonly [string, string] = ['', ''];
    for (const { text, style } of runs) {
      let next = known.get(style);
      if (!next) {
        next = tags(style, theme);
        known.set(style, next);
      }
      if (next[0] !== current[0]) html += current[1] + next[0];
      if (isInert) html += text;
      else html += /[^ -~]/.test(text) ? placedByCell(escapeMarkup(text)) : escapeMarkup(text);
      current = next;
    }
    return html + current[1];
  };
}

/** Lines as one `<pre>` element, or as a whole document around it. */
export function htmlForm(theme: Theme, page?: { title: string }): Form {
  // HTML drops a line feed straight after <pre>.
  const pre = `<pre class="termpipe" style="color:${theme.foreground};background-color:${theme.background}">\n`;
  const htmlOf = lineMarkup(theme);
  const markup = new AsciiMarkup({ tags: (style) => tags(style, theme), escape: escapeMarkup });
  if (!page) return { start: pre, line: htmlOf, markup, end: () => '</pre>\n' };
  const icons = new PageIcons(page.title);
  const shapes = new PageShapes();
  return {
    start: `${pageStart(page.title, theme)}<main>${pre}`,
    markup,
    line(line) {
      const html = htmlOf(line);
      icons.note(html);
      return /[^ -~]/.test(html) ? shapes.place(html) : html;
    },
    end: async () => `</pre></main>\n${await icons.style()}${shapes.style()}${PAGE_END}`,
  };
}
