#!/usr/bin/env bash
# Rebuilds grammar/elisp.wasm. Needs clang, lld, wasi-libc and the tree-sitter generator (0.22 or later).
# TREE_SITTER names the generator's command when it is not on PATH.
set -euo pipefail
grammar=$(cd "$(dirname "$0")/../grammar" && pwd)
read -ra generator <<<"${TREE_SITTER:-tree-sitter}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$grammar/grammar.js" .
"${generator[@]}" generate --no-bindings
clang --target=wasm32-unknown-emscripten -isystem "${WASI_INCLUDE:-/usr/include/wasm32-wasi}" -D__wasi__ \
  -Os -fPIC -fvisibility=hidden -nostdlib -Isrc -c src/parser.c -o parser.o
wasm-ld --experimental-pic -shared --no-entry --export=tree_sitter_elisp parser.o -o elisp.wasm
install -m 644 elisp.wasm "$grammar/elisp.wasm"
cd "$grammar"
{
  echo "# Built by $("${generator[@]}" --version) and $(clang --version | head -n 1)"
  sha256sum grammar.js elisp.wasm
} >elisp.wasm.sha256
