import { COMPLETION_SCRIPTS, SHELLS } from '../completion/scripts';
import { defineCommand } from '../parsing/command';
import { choice, required } from '../parsing/options';

export const command = defineCommand({
  details: 'The script completes commands, options, their values and the installed resource types.',
  examples: {
    'bash: print it, and load it from ~/.bashrc': 'completer bash > ~/.dsc-console.bash',
    'zsh: save it in a folder of $fpath': 'completer zsh > ~/.zfunc/_dsc-console',
    'fish: save it where fish looks': 'completer fish > ~/.config/fish/completions/dsc-console.fish',
    'PowerShell: add this line to $PROFILE': 'completer powershell | Out-String | Invoke-Expression',
  },
  options: { shell: required(choice('<shell>', 'The shell.', SHELLS)) },
  run: ({ shell }, { stdout }) => stdout.write(COMPLETION_SCRIPTS[shell]),
});
