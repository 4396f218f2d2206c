// What prompts look like. Each function takes the text of the row on which the command is typed.

/** Such as `(venv) ` and `[nix] `. */
const TAG = String.raw`(?:[(\[][^()\[\]]{1,40}[)\]] ?)`;
const ARROW = '[❯➜➤λ▶❱⟩»›→\ue0b0]';

/** Prompts that nothing but a shell has. Each matches as little as it can. */
const SHELL_PROMPTS = [
  String.raw` {0,4}${TAG}*(?:\$|❯+|%|λ) `,
  String.raw`${TAG}*\[?[\w.-]+@[\w.-]+(?:[: ].{0,200}?)??\]? ?(?:[$#%>]|${ARROW}) `,
  String.raw`${TAG}*\[?[\w.-]+@[\w.-]+:[~/]\S*?[$#]`,
  String.raw`${TAG}*[\w.-]+:[^$]{1,60}? [\w.-]+\$ `,
  String.raw`${TAG}*(?:[\w.-]+[: ] ?)?[~/]\S*?(?: (?:on |git:)?\S{1,40}?){0,2}? ?(?:[$#%>]|${ARROW}) `,
  String.raw`${TAG}*(?:[\w.-]*[a-z][\w.-]*|\[[^\]]{1,80}\])(?: ?[$❯]|[#%]) `,
  String.raw`➜  ?\S+ (?:git:\(\S+\) (?:✗ )?)?`,
  String.raw`[└╰][─-]*(?:[$#%>]|${ARROW})? `,
  String.raw`(?:PS )?[A-Z]:\\[^>]*> ?`,
  String.raw`PS [~/][^>]*> `,
];
const SHELL_PROMPT = new RegExp(`^(?:${SHELL_PROMPTS.join('|')})`, 'u');

/** Programs have these too. */
const POSSIBLE_PROMPT = new RegExp(String.raw`^(?: {0,2}(?:[>#]|${ARROW})|\S.{0,60}?(?:[$>]|${ARROW})) `, 'u');

const SIGN_AT_END = new RegExp(String.raw`(?:[$#%>]|${ARROW})\s*$`, 'u');

/** The shell's prompt with which a row starts. */
export const shellPromptOf = (row: string): string | undefined => SHELL_PROMPT.exec(row)?.[0];

export const possiblePromptOf = (row: string): string | undefined => POSSIBLE_PROMPT.exec(row)?.[0];

export const endsInSign = (text: string): boolean => SIGN_AT_END.test(text);

export const isShellPrompt = (prompt: string): boolean =>
  /(?:\$|[❯➜\ue0b0])\s*$/u.test(prompt) || shellPromptOf(`${prompt} `)?.trim() === prompt.trim();

/** Of a program that asks something, or of an interpreter that is no shell. */
export const isProgramPrompt = (prompt: string): boolean =>
  /[:?]\s*$|^\s*[?✔│┃◆] |\[y\/n\]|\(y\/n\)|^(?:>>>|\.\.\.|\((?:gdb|lldb|Pdb)\)|\w+[=-][#>]|irb\(.*)\s*$/i.test(prompt);

/** Of bash, and of zsh, which names what is still open. */
export const CONTINUATION_PROMPT = /^(?:[a-z]+ ){0,8}[a-z]*> /;

/** Whether two prompts could be one shell's in different directories. */
export function areAlike(one: string, other: string): boolean {
  const these = one.trim().split(/\s+/);
  const those = other.trim().split(/\s+/);
  // Output with no last line feed stands before a prompt of bash.
  if (one.trim() === other.trim() || (other.trim().length > 1 && one.endsWith(other))) return true;
  if (/^[A-Z]:\\/.test(one)) return /^[A-Z]:\\/.test(other);
  if (these.length < 2 || those.length < 2) return false;
  return these[0] === those[0] || (these.at(-1) === those.at(-1) && !isProgramPrompt(one));
}

/** Whether a row looks like the first of a prompt of two. */
export const isUpperRow = (row: string): boolean =>
  /^[┌╭]─?[^─]*[\w~]|^(?:\(\S+\) |# )?\[?[\w.-]+ ?@ ?[\w.-]+\b.*[~/]|^~(?:\/\S*)?(?: |$)/.test(row);
