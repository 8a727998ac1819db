#!/bin/sh
# sh install.sh URL: installs gitgauge from a release, into $PREFIX or ~/.local.
# URL is the folder that holds the release's archives and its SHA256SUMS.
set -eu

fail() {
  echo "install: $1" >&2
  exit 4
}

platform() {
  case $(uname -sm) in
    "Linux x86_64") echo x86_64-unknown-linux-gnu ;;
    "Linux aarch64" | "Linux arm64") echo aarch64-unknown-linux-gnu ;;
    "Darwin x86_64") echo x86_64-apple-darwin ;;
    "Darwin arm64") echo aarch64-apple-darwin ;;
    *) fail "there is no archive for $(uname -sm) that this script can install" ;;
  esac
}

download() {
  if command -v curl >/dev/null; then curl -fsSL -o "$work/$1" "$url/$1"; else wget -qO "$work/$1" "$url/$1"; fi ||
    fail "cannot download $url/$1"
}

checksum() {
  if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi <"$1" | cut -d ' ' -f 1
}

# put SOURCE DESTINATION, by renaming: the old executable may be running as some shell's prompt.
put() {
  mkdir -p "${2%/*}" && cp "$1" "$2.new$$" && mv -f "$2.new$$" "$2" && return
  rm -f "$2.new$$"
  fail "cannot write $2"
}

# In a function, so that a script that was itself cut short does nothing.
main() {
  [ $# = 1 ] && [ "${1#-}" = "$1" ] || { echo "usage: sh install.sh URL" >&2 && exit 2; }
  url=${1%/} prefix=${PREFIX:-$HOME/.local}
  target=$(platform)
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' HUP INT TERM

  download SHA256SUMS
  line=$(grep -E "^[0-9a-f]{64}  gitgauge-[A-Za-z0-9.+-]+-$target\.tar\.gz\$" "$work/SHA256SUMS") ||
    fail "SHA256SUMS lists no archive for $target"
  archive=${line##* }
  download "$archive"
  [ "$(checksum "$work/$archive")" = "${line%% *}" ] || fail "$archive does not match SHA256SUMS; nothing was installed"
  tar -xzf "$work/$archive" -C "$work" || fail "cannot unpack $archive"
  from=$work/${archive%.tar.gz}

  # It is tried where it will lie, since a temporary folder may forbid running programs.
  put "$from/gitgauge" "$prefix/bin/.gitgauge$$"
  if ! "$prefix/bin/.gitgauge$$" --version >/dev/null; then
    rm -f "$prefix/bin/.gitgauge$$"
    fail "the executable does not run on this system; nothing was installed"
  fi
  mv -f "$prefix/bin/.gitgauge$$" "$prefix/bin/gitgauge"
  ln -sf gitgauge "$prefix/bin/git-gauge" || fail "cannot write $prefix/bin/git-gauge"
  put "$from/gitgauge.1" "$prefix/share/man/man1/gitgauge.1"
  put "$from/gitgauge.1" "$prefix/share/man/man1/git-gauge.1"
  put "$from/completions/gitgauge.bash" "$prefix/share/bash-completion/completions/gitgauge"
  put "$from/completions/gitgauge.zsh" "$prefix/share/zsh/site-functions/_gitgauge"
  put "$from/completions/gitgauge.fish" "$prefix/share/fish/vendor_completions.d/gitgauge.fish"
  echo "Installed $prefix/bin/gitgauge"
  case :$PATH: in *":$prefix/bin:"*) ;; *) echo "Add $prefix/bin to your PATH." ;; esac
}

main "$@"
