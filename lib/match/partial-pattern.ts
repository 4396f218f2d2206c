// RegExp cannot say "this may match once more text has come", so a second pattern is derived that can.

/** Stands at the end of the text so far. It must occur nowhere else in it. */
export const MORE = '\0';

const TOKEN =
  /\\(?:u\{\w+\}|u\w{4}|x\w\w|c\w|[pP]\{[^}]+\}|k<[^>]+>|[1-9]\d*|[^])|\[(?:\\[^]|[^\]\\])*\]|\((?:\?(?:<?[=!]|:|<[^>]+>))?|(?:[*+?]|\{\d+,?\d*\})\??|[^]/gu;

const opens = (token: string): boolean => token.startsWith('(');

/** The index of the token that closes the group opened at `from`. */
function closing(tokens: readonly string[], from: number): number {
  let depth = 0;
  return tokens.findIndex((token, at) => {
    if (at < from) return false;
    if (opens(token)) depth++;
    else if (token === ')') depth--;
    return depth === 0;
  });
}

/** Lets each part of the pattern take `MORE` instead, and match nothing after that. */
function relax(tokens: readonly string[], flags: string): string {
  let source = '';
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] ?? '';
    if (/^\(\?<?[=!]/.test(token)) {
      const group = tokens.slice(at, closing(tokens, at) + 1);
      at += group.length - 1;
      // A lookahead that reaches the end is undecided. Its copy must add no groups.
      const ahead = group.slice(1, -1).map((inner) => (/^\((\?<[^=!]|$)/.test(inner) ? '(?:' : inner));
      source += `(?:${token.includes('<') ? '' : `(?:${relax(ahead, flags)})`}$|${group.join('')})`;
    } else if (/^[()|*+?{]/.test(token)) source += token;
    else if (token === '^') source += '(?:$|^)';
    else if (/^(\$|\\[bB])$/.test(token)) source += `(?:\\0|$|${token})`;
    else if (/^\\(k<|[1-9])/.test(token)) source += `(?:${token}|[^\\r\\n]*$)`;
    else source += new RegExp(token, flags).test(MORE) ? `(?:${token}|$)` : `(?:${token}|\\0|$)`;
  }
  return source;
}

/**
 * A pattern to run on text that ends in `MORE`. A match that leaves `MORE` alone is the one that `pattern` finds,
 * whatever follows. A match that takes it is undecided. The groups are the same.
 */
export const partialPattern = ({ source, flags }: RegExp): RegExp =>
  new RegExp(relax(source.match(TOKEN) ?? [], flags), flags);
