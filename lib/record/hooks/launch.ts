// How to start each shell so that it reads our hooks besides the user's files. The hooks are installed files, so nothing
// temporary is made, and they take our variables out of the environment before anything else.
import { basename, resolve } from 'node:path';
import { assetPath } from '../../io/assets.js';
import type { Environment } from '../../pty/program.js';
import { quote } from '../../stream/errors.js';

export interface Launch {
  readonly command: readonly string[];
  readonly env: Environment;
  readonly cwd?: string;
}

/** Gives the launch with hooks, or the argument that rules them out. */
type Hook = (launch: Launch, key: string) => Launch | string;

const bash: Hook = ({ command: [shell = '', ...args], env, cwd = '.' }, key) => {
  const kept: string[] = [];
  let rcFile: string | undefined;
  for (let word = args.shift(); word !== undefined; word = args.shift()) {
    if (/^--(rcfile|init-file)$/.test(word) && args.length > 0) rcFile = args.shift();
    else if (/^[-+][oO]$/.test(word) && args.length > 0 && args[0] !== 'posix') kept.push(word, ...args.splice(0, 1));
    else if (/^(--(login|norc|noprofile|noediting)|[-+][ilsabfhmuxBCEHPT]+)$/.test(word)) kept.push(word);
    else return word;
  }
  if (env.POSIXLY_CORRECT !== undefined) return 'POSIXLY_CORRECT';
  const login = kept.some((word) => /^(--login|-\w*l\w*)$/.test(word));
  const file = assetPath('hooks.bash');
  const start = (first: string[], variables: Environment): Launch => ({
    command: [shell, ...first, ...kept],
    env: { ...env, TERMPIPE_HOOKS_KEY: key, TERMPIPE_HOOKS_FILE: file, ...variables },
  });
  // Apple's bash does not read ENV.
  const isApples = process.platform === 'darwin' && shell === '/bin/bash';
  if (login ? kept.includes('--noprofile') || isApples : kept.includes('--norc'))
    return start([], {
      TERMPIPE_HOOKS_START: 'none',
      TERMPIPE_HOOKS_SAVED: env.PROMPT_COMMAND,
      PROMPT_COMMAND: '. "$TERMPIPE_HOOKS_FILE"',
    });
  // A login shell takes no --rcfile, but in POSIX mode it reads ENV and nothing else.
  if (login)
    return start(['--posix'], {
      TERMPIPE_HOOKS_START: 'login',
      TERMPIPE_HOOKS_SAVED: env.ENV,
      TERMPIPE_HOOKS_HISTFILE: env.HISTFILE,
      ENV: '$TERMPIPE_HOOKS_FILE',
    });
  return start(['--rcfile', file], {
    TERMPIPE_HOOKS_START: 'rc',
    TERMPIPE_HOOKS_RC:
      rcFile &&
      resolve(
        cwd,
        rcFile.replace(/^~(?=\/)/, () => env.HOME ?? '~'),
      ),
  });
};

const zsh: Hook = ({ command: [shell = '', ...args], env }, key) => {
  const other = args.find(
    (word) => !/^(--(login|interactive|histnostore|no[-_]?(global[-_]?)?rcs)|-[ildfsux]+)$/.test(word),
  );
  if (other !== undefined) return other;
  // Without start-up files it would not read ours either, so ours turns them off instead.
  const kept = args.flatMap((word) =>
    /^(--no[-_]?rcs|-f+)$/.test(word) ? [] : [word.startsWith('--') ? word : word.replaceAll('f', '')],
  );
  return {
    command: [shell, ...kept],
    env: {
      ...env,
      TERMPIPE_HOOKS_KEY: key,
      TERMPIPE_HOOKS_START: kept.join() === args.join() ? 'rc' : 'none',
      TERMPIPE_HOOKS_SAVED: env.ZDOTDIR,
      ZDOTDIR: assetPath('zsh'),
    },
  };
};

const fish: Hook = ({ command, env }, key) => {
  const args = command.slice(1);
  const takesValue = (word = ''): boolean => /^(-C|--init-command|-f|--features)$/.test(word);
  const harmless = /^(--(login|interactive|no-config|private)$|--(init-command|features)=|-[ilNP]+$)/;
  const other = args.find((word, at) => !harmless.test(word) && !takesValue(word) && !takesValue(args[at - 1]));
  const file = assetPath('hooks.fish').replace(/['\\]/g, '\\$&');
  return other ?? { command: [...command, '-C', `source '${file}' ${key}`], env };
};

const HOOKS = new Map(Object.entries({ bash, zsh, fish }));

/** The launch with hooks that report under a key, or the reason why there can be none. */
export function withHooks(launch: Launch, key: string): Launch | { readonly obstacle: string } {
  const name = basename(launch.command[0] ?? '');
  const hooked = HOOKS.get(name.replace(/-?[\d.]+$/, ''))?.(launch, key);
  if (hooked === undefined) return { obstacle: `${quote(name)} is not bash, zsh or fish` };
  return typeof hooked === 'string' ? { obstacle: `${name} is started with ${quote(hooked)}` } : hooked;
}
