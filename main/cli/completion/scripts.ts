// Each script only passes the words so far to the hidden `complete` command and hands its answer to the shell.
// So a script that was saved once stays right when commands, options or resources are added.

const HEADER = '# Completes dsc-console: config, resource and the other commands, their options, and resource types.';

const bash = `${HEADER}
_dsc_console() {
  local current="\${COMP_WORDS[COMP_CWORD]}" words=() word reply
  # Bash makes a word of the sign in --option=value.
  [[ $current == = ]] && current=''
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word == = ]] || words+=("$word")
  done
  reply="$(printf '%s\\n' "\${words[@]}" "$current" | "\${1/#\\~/$HOME}" complete 2>/dev/null)"
  COMPREPLY=()
  case "$reply" in
    :file) compopt -o default ;;
    :folder) compopt -o dirnames ;;
    ?*) while IFS=$'\\t' read -r word _; do COMPREPLY+=("$word"); done <<<"$reply" ;;
  esac
}
complete -F _dsc_console dsc-console
`;

const zsh = `#compdef dsc-console
${HEADER}
_dsc-console() {
  local -a reply candidates
  local line
  reply=(\${(f)"$(print -rl -- "\${(@Q)words[2,CURRENT]}" | \${~words[1]} complete 2>/dev/null)"})
  case "$reply[1]" in
    :file) compset -P '--*='; _files ;;
    :folder) compset -P '--*='; _files -/ ;;
    *)
      for line in $reply; do candidates+=("\${\${line/$'\\t'/:}%:}"); done
      _describe dsc-console candidates -M 'm:{a-zA-Z}={A-Za-z}'
      ;;
  esac
}
if [[ $funcstack[1] == _dsc-console ]]; then _dsc-console "$@"; else compdef _dsc-console dsc-console; fi
`;

const fish = `${HEADER}
function __dsc_console_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l option (string match -r -- '^--[^=]+=' "$current")
    set -l path (string replace -r -- '^--[^=]+=' '' "$current")
    set -l reply (printf '%s\\n' $words[2..] "$current" | $words[1] complete 2>/dev/null)
    switch "$reply[1]"
        case :file
            printf '%s\\n' "$option"(__fish_complete_path "$path")
        case :folder
            printf '%s\\n' "$option"(__fish_complete_directories "$path")
        case '*'
            string join \\n -- $reply
    end
end
complete --command dsc-console --no-files --arguments '(__dsc_console_complete)'
`;

const elvish = `${HEADER}
use str
set edit:completion:arg-completer[dsc-console] = {|program @words|
  to-lines $words | (external $program) complete 2>&- | from-lines | each {|line|
    if (str:has-prefix $line ':') {
      edit:complete-filename $words[-1]
    } else {
      put [(str:split "\\t" $line)][0]
    }
  }
}
`;

const powershell = `${HEADER}
Register-ArgumentCompleter -Native -CommandName dsc-console -ScriptBlock {
    param($current, $command, $cursor)
    $finished = $command.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $cursor }
    $words = @($finished | ForEach-Object { $_.Extent.Text }) + "$current"
    # With no result, PowerShell offers paths.
    $words | & $command.GetCommandName() complete 2>$null | Where-Object { $_ -notlike ':*' } | ForEach-Object {
        $word, $description = $_ -split "\`t"
        if (-not $description) { $description = $word }
        [System.Management.Automation.CompletionResult]::new($word, $word, 'ParameterValue', $description)
    }
}
`;

export const SHELLS = ['bash', 'elvish', 'fish', 'powershell', 'zsh'] as const;

export const COMPLETION_SCRIPTS: Record<(typeof SHELLS)[number], string> = { bash, elvish, fish, powershell, zsh };
