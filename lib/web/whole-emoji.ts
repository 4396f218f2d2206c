// The player's emulator gives each code point a cell of its own, which breaks an emoji of several apart and pushes the
// rest of its line along. So it gets one private character for each such emoji, which the page then swaps back.
import { element } from './dom.js';

const SEQUENCE =
  /\p{Extended_Pictographic}(?:[\p{Emoji_Modifier}\u{e0020}-\u{e007f}]|\ufe0e|\ufe0f|\u200d\p{Extended_Pictographic})+|[#*\d]\ufe0f\u20e3/gu;

/** A soft hyphen and the fillers of Hangul take columns. */
const UNSEEN = /(?![\xad\p{L}])\p{Default_Ignorable_Code_Point}/gu;

/** Far from the private codes that icon fonts use. */
const FIRST_STAND_IN = 0x10e000;
const MAX_STAND_INS = 0x1000;
const STAND_IN = /([\u{10e000}-\u{10efff}])/u;

const standIns = new Map<string, string>();
const sequences = new Map<string, string>();

/** As a terminal counts them: those of all the parts. */
const columnsOf = (emoji: string): number =>
  emoji
    .replace(/\p{Default_Ignorable_Code_Point}|\p{M}/gu, '')
    .replace(/\p{Emoji_Presentation}/gu, '  ')
    .replace(/./gu, ' ').length;

function standInFor(emoji: string): string {
  if (!standIns.has(emoji) && standIns.size < MAX_STAND_INS) {
    const character = String.fromCodePoint(FIRST_STAND_IN + standIns.size);
    standIns.set(emoji, character + ' '.repeat(columnsOf(emoji) - 1));
    sequences.set(character, emoji);
  }
  return standIns.get(emoji) ?? emoji;
}

/** What else has no width is dropped if it is unseen, and joined to its letter if Unicode has the two as one. */
export const withStandIns = (output: string): string =>
  output.replace(SEQUENCE, standInFor).replace(UNSEEN, '').normalize('NFC');

/** It keeps the stand-in's one column, and lies over the spaces after it. */
function restored(text: string): Node | string {
  const emoji = sequences.get(text);
  if (emoji === undefined) return text;
  const cell = element('bdi', emoji);
  cell.style.cssText = 'display:inline-block;width:1ch';
  return cell;
}

function restore(span: Element): void {
  const parts = span.textContent.split(STAND_IN);
  if (parts.some((part) => sequences.has(part))) span.replaceChildren(...parts.map(restored));
}

/** Call it when all output has been through `withStandIns`. */
export function showWholeEmoji(player: HTMLElement): void {
  if (sequences.size === 0) return;
  const observer = new MutationObserver(() => player.querySelectorAll('.ap-line span').forEach(restore));
  observer.observe(player, { childList: true, subtree: true });
}
