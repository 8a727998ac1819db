# gitgauge for @SHELL@. This keeps a copy of `gitgauge init @SHELL@`, so that a new shell need not run
# gitgauge. The copy bears the time of the program that made it, and is made again when they differ.
_gitgauge_load() {
  local copy="${XDG_CACHE_HOME:-${HOME-}/.cache}/gitgauge/init.@SHELL@" _gitgauge_program='' found script
  found=$(command -v gitgauge) || found=''
  if [[ -n $found && -O $copy && ! $found -nt $copy && ! $found -ot $copy ]]; then
    source "$copy"
    # A wrapper on PATH says nothing about the age of the program behind it.
    if [[ $found -ef $_gitgauge_program ]]; then return 0; fi
  fi
  script=$(gitgauge init @SHELL@) && eval "$script" || return
  [[ $found -ef $_gitgauge_program ]] || return 0
  (
    umask 077
    command mkdir -p "${copy%/*}" && printf '%s\n' "$script" >|"$copy.$$" &&
      command touch -r "$found" "$copy.$$" && command mv -f "$copy.$$" "$copy"
  ) 2>/dev/null || :
}
_gitgauge_load
unset -f _gitgauge_load
