// Interactive shells with a bare prompt.
import { startTypist } from './typist.js';

const ZSH = "PS1='$ '; unsetopt prompt_sp; bindkey -e\n";
const PLUGINS = ['autosuggestions', 'syntax-highlighting'].map((name) => `/usr/share/zsh-${name}/zsh-${name}.zsh`);
const FISH = "set fish_greeting; function fish_prompt; printf '$ '; end\n";

export const SHELLS = {
  bash: { command: 'bash --norc --noprofile', needs: ['bash'], files: {} },
  zsh: { command: 'zsh -d', needs: ['zsh'], files: { '.zshrc': ZSH } },
  'zsh with plugins': {
    command: 'zsh -d',
    needs: ['zsh', ...PLUGINS],
    files: { '.zshrc': ZSH + PLUGINS.map((path) => `source ${path}\n`).join('') },
  },
  fish: {
    command: 'fish',
    needs: ['fish'],
    // Without this folder, fish starts to read every manual page.
    files: { '.config/fish/config.fish': FISH, '.local/share/fish/generated_completions/none': '' },
  },
};

export async function startShell(sh, { command, files }, header) {
  for (const [name, content] of Object.entries(files)) sh.write(name, content);
  const typist = startTypist(sh, command, header);
  await typist.reaches(/\$ $/);
  return {
    ...typist,
    async enter() {
      await typist.type('\r');
      await typist.reaches(/\$ $/);
    },
  };
}
