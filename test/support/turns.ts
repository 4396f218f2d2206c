// Recordings of a shell that marks its prompts with OSC 133.
export const PROMPT = '\x1b]133;A\x07$ \x1b]133;B\x07';

/** Ten seconds for each `[command, output, status]`: its prompt at 0, typing at 1, Enter at 2 and output at 5. */
export const markedSession = (...turns) => [
  ...turns.flatMap(([command, output = '', status = 0], at) => [
    [at * 10, 'o', PROMPT],
    [at * 10 + 1, 'o', command],
    [at * 10 + 2, 'o', '\r\n\x1b]133;C\x07'],
    ...[output].flat().map((text) => [at * 10 + 5, 'o', text]),
    [at * 10 + 10, 'o', `\x1b]133;D${status === null ? '' : `;${status}`}\x07`],
  ]),
  [turns.length * 10, 'o', PROMPT],
];
