// What can be told from the text of a command.

/** Commands after which another shell's prompt may come. */
export const STARTS_SHELL =
  /(?:^|[\s/])(?:(?:ba|da|z|k|c|tc|fi|a|s|mo)?sh|su|sudo|docker|podman|kubectl|chroot|nix|nix-shell|shell|telnet|nu)(?:\s|$)/;

/** The space tells it from the end of a path on Windows. */
export const BROKEN_LINE = / \\$/;

/** Whether a shell would ask for more after these lines, as far as quotes and their last word tell. */
export function isIncomplete(command: string): boolean {
  const delimiter = /(?<!<)<<-?\s*['"\\]?(\w+)/.exec(command)?.[1];

  const bare = command.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"|(?<!\S)#.*?(?=\n|$)/gs, '_');
  const hasDocument = delimiter !== undefined && /^[^(]*<</.test(bare);
  if (hasDocument) return !command.split('\n').some((line) => line.trim() === delimiter);
  const count = (words: RegExp): number => bare.match(words)?.length ?? 0;
  const opened = count(/(?:^|[;|&\n]|\bdo|\bthen)\s*(?:for|while|until|if|case)\s|[({]/g);
  return /['"]|(?:\\|\||&&)$/.test(bare) || opened > count(/(?:^|[;\n])\s*(?:done|fi|esac|end)\b|[)}]/g);
}
