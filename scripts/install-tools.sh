#!/usr/bin/env bash
# Installs, on Debian, what the checks need besides Node. What is already there is skipped.
#
#   editor     Chromium, and code-server in .cache/code-server unless CODE_SERVER_PREFIX names one;
#              Neovim in .cache/nvim unless it is on the PATH
#   grammars   Clang for wasm, and tree-sitter in .cache/tree-sitter unless it is on the PATH
#   compiler   gcc and Csmith, for the tests that compile fixed programs
#   prolog     SWI-Prolog, whose answers the analyses of Prolog are checked against
set -euo pipefail
cd "$(dirname "$0")/.."

from_debian() {
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query --show --showformat '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# from_conda_forge PROGRAM PACKAGE
from_conda_forge() {
  [ ! -e ".cache/$1/bin/$1" ] || return 0
  command -v micromamba >/dev/null || { echo "Installing $1 needs micromamba on the PATH." >&2; exit 2; }
  micromamba create --yes --quiet --prefix "$PWD/.cache/$1" --channel conda-forge "$2"
}

[ $# -gt 0 ] || set -- editor grammars compiler prolog
for group in "$@"; do
  case $group in
    editor)
      from_debian chromium fonts-dejavu-core
      [ -n "${CODE_SERVER_PREFIX:-}" ] || from_conda_forge code-server code-server=4.114.0
      command -v nvim >/dev/null || from_conda_forge nvim nvim=0.12.2
      ;;
    grammars)
      from_debian clang-19 lld-19 wasi-libc
      command -v tree-sitter >/dev/null || from_conda_forge tree-sitter tree-sitter-cli=0.26.7
      ;;
    compiler) from_debian gcc libc6-dev csmith libcsmith-dev ;;
    prolog) from_debian swi-prolog-nox ;;
    *) echo "Usage: $0 [editor] [grammars] [compiler] [prolog]" >&2; exit 2 ;;
  esac
done
