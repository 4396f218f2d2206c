import { command } from '../lib/cli/command.js';
import { commandsOptions, listCommands, runCommands } from '../lib/inspect/cli/commands.js';

export default command({
  summary: 'list the commands in a recording',
  args: commandsOptions,
  examples: [
    ['tcommands shell.cast', 'list each with its number, time, duration and status'],
    ['tcommands --failed --output shell.cast', 'see what went wrong'],
    ['tcommands --mark shell.cast | tmark --list', 'make a chapter of each'],
  ],
  fileJob: listCommands,
  run: runCommands,
});
