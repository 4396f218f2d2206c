const MAX_NAMED = 12;

/** The warning about characters that no font has. */
export function missingMessage(codes: Iterable<number>): string {
  const names = Array.from(codes, (code) => `U+${code.toString(16).toUpperCase().padStart(4, '0')}`);
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  const them = names.length > 1 ? 'them' : 'it';
  return `no font has ${names.slice(0, MAX_NAMED).join(', ')}${more}, so a box stands in; install a font that has ${them} (for CJK, Noto Sans CJK), or add one to the list: --font 'DejaVu Sans Mono,FILE'`;
}
