// Tells secrets from stand-ins, words and code.

const WORDS =
  `true false yes no on off null nil none undefined empty unset required optional enabled disabled redacted masked
  hidden filtered sensitive string str bool boolean int number any unknown bytes await new function async typeof lambda`.split(
    /\s+/,
  );

/** The words that are worth showing a value's first letters for. */
const SETTINGS = WORDS.slice(0, WORDS.indexOf('empty'));

const STAND_IN = new RegExp(
  [
    /^(?:[*•●.…#_?\s-]*|x{3,}|X{3,}|~|\{\}|\[\]|[|>][+-]?)$/,
    /^(?:<[\w .:/|-]*>|<[A-Za-z_-]*|\[[A-Za-z _-]*\]|\((?:sensitive|known|not|none|hidden|redacted|null)[a-z ]*\)?|\{[A-Za-z_.]*\}?)$/,
    /^\\?\$(?:[A-Z_][A-Z\d_]*|[a-z_]+\d?|[a-z]+(?:[A-Z][a-z]{2,})+|\d|env:\w+)?$/,
    /^(?:\\?\$[({]|\{\{|#\{|<%|%\(|%\{|`[a-z]+(?: |$)|!vault|!secret)/,
    /^(?:%[A-Z_]+%|(?:%[sdrvq]:?)+(?:\\n)?|(?:github|dckr)_pat_\*+|(?:your|YOUR)[_-][A-Za-z_-]+)$/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** Whether a value only stands for a secret. */
export function isPlaceholder(value: string): boolean {
  if (value.includes('***') && !/[^*]{8}/.test(value)) return true;
  return STAND_IN.test(value) || (value.length < 10 && WORDS.includes(value.toLowerCase()));
}

/** Whether more typing could make the value a harmless word or a placeholder. */
export function mayBecomeHarmless(value: string, typing: boolean): boolean {
  const lower = value.toLowerCase();
  return (
    (typing ? SETTINGS : WORDS).some((word) => word.startsWith(lower)) ||
    /^(?:x{1,2}|[%\\`]|[[(%][a-z_]{0,6})$/.test(lower)
  );
}

/** Random text changes between digits, capitals and small letters more often than words do. Its start is enough to tell. */
export function looksRandom(value: string): boolean {
  const head = value.slice(0, 64);
  if (head.length < 8) return false;
  if (/(?=[a-f]{0,15}\d)[\da-f]{16}/i.test(head)) return true;
  const runs = head.match(/[A-Z][a-z]{2,}|[a-z]+|[A-Z]+|\d+/g) ?? [];
  const words = head.match(/[A-Za-z\d]+/g) ?? [];
  const changes = runs.length - words.length;
  return changes >= 2 && changes * (/\d/.test(head) ? 5.5 : 3.5) >= words.join('').length;
}

/** A call, an index, a member or an operator's operand. */
export function looksLikeCode(value: string): boolean {
  const name = /^[!&*@(:[]{0,2}([A-Za-z_$][\w$]{0,60})(?:\(|\[|<[A-Za-z]|(?:\??\.|->|::)[A-Za-z_#])/.exec(value)?.[1];
  if (name === undefined)
    return /^(?:[^\w\u0080-\uffff]{1,3}$|\([A-Za-z_]+\)?$|\/[\^[(\\]|[[({]["'{]|[rbfu]["']|(?:\+\+|--|!)[a-z])/.test(
      value,
    );
  if (/^(?:this|self)\b/.test(name)) return true;
  return !looksRandom(value) && !/\d/.test(name.replace(/64|32|256|[a-z]2$/, ''));
}

export const looksLikePath = (value: string): boolean =>
  /^(?:~[a-z]{0,32}|\.{1,2}|\$\w+)\/|^\/(?:[a-z.]{2,12}\/|dev|tmp)|^(?:https?|file):\/\//.test(value);

const ACCOUNT = String.raw`[\w.-]{1,32}@[\w.-]{1,64}`;
const SHELL_PROMPT = new RegExp(
  String.raw`^(?:\(\S{1,40}\) )?(?:${ACCOUNT}(?::[~/]\S{0,200}[$#%]| \S{1,200} [$#%]| [~/]\S{0,200}>)|\[${ACCOUNT} \S{1,200}\][$#]|[a-z]{0,2}sh-\d\.\d[$#])(?!\S)`,
);

/** Whether the usual prompt of a shell starts at `at`, as it does after a password prompt that ended no line. */
export const isShellPrompt = (line: string, at: number): boolean => SHELL_PROMPT.test(line.slice(at, at + 400));

const PROSE =
  /\b(?:the|an?|is|are|was|be|to|of|for|if|or|in|not?|must|cannot|your|password|passphrase|denied|failed|failure|error|invalid|incorrect|expired|wrong|missing|required|unchanged|changed|updated|successful(?:ly)?|try|sorry|too|command|authentication|none|string|str)\b/i;

/** Whether words are a message or a description. A pass phrase seldom has these. */
export const looksLikeProse = (value: string): boolean =>
  value.includes(' ')
    ? PROSE.test(value)
    : PROSE.exec(value)?.[0] === value.replace(/[.:!]$/, '') && value !== 'password';
