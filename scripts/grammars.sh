#!/usr/bin/env bash
# Generates the parser and the wasm of every grammar. Needs tree-sitter, clang-19, lld-19 and wasi-libc.
#   build   writes them, with a record of the tools that made them
#   check   compares them with the committed ones, and runs the corpus tests
set -euo pipefail

grammars=$(cd "$(dirname "$0")/../grammars" && pwd)

fail() {
  echo "grammars.sh: $1" >&2
  exit "$2"
}

# Works in the current folder, whose name is the grammar's.
compile_wasm() {
  local name=${PWD##*/}
  local compile=(
    clang-19 --target=wasm32-wasi -Os -fPIC -shared -nostdlib -fvisibility=hidden -Isrc src/*.c
    "-Wl,--export=tree_sitter_$name,--no-entry,--allow-undefined,--strip-all,--experimental-pic" -o "tree-sitter-$name.wasm"
  )
  "${compile[@]}"
  chmod -x "tree-sitter-$name.wasm"
  cat > BUILD.txt <<RECORD
Written by scripts/grammars.sh, with $(tree-sitter --version) and clang $(clang-19 -dumpversion):

tree-sitter generate
${compile[*]}
RECORD
}

build() {
  (cd "$1" && tree-sitter generate && compile_wasm)
}

check() {
  local copy=$scratch/${1##*/}
  build "$copy"
  diff --recursive --brief --exclude=BUILD.txt "$1" "$copy" || fail "${1##*/} is out of date; run scripts/grammars.sh build" 1
  (cd "$copy" && TREE_SITTER_LIBDIR=$scratch tree-sitter test)
}

[[ $# == 1 && ($1 == build || $1 == check) ]] || fail "usage: scripts/grammars.sh build|check" 2
for tool in tree-sitter clang-19; do
  command -v "$tool" > /dev/null || fail "$tool is not on the PATH" 2
done

if [[ $1 == check ]]; then
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  cp -R "$grammars/." "$scratch"
fi

for grammar in "$grammars"/*/grammar.js; do
  "$1" "${grammar%/grammar.js}"
done
