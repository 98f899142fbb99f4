# Completion for bash, and for zsh after `bashcompinit`. It asks the program, so it knows every flag.
_terrabake() {
  local program=${COMP_WORDS[0]/#\~/$HOME} word=${COMP_WORDS[COMP_CWORD]} words=''
  if ((COMP_CWORD == 1)); then
    words=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
  elif [[ $word == -* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  \(-.,\)\?\(--[a-z-]*\).*/\2/p')
  fi
  # shellcheck disable=SC2207 # no command or flag has a space
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _terrabake terrabake
