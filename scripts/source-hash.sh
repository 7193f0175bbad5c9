#!/usr/bin/env bash
# Prints a hash of everything that ts/generated is built from.
set -euo pipefail
cd "$(dirname "$0")/.."
{
  find crates -path crates/target -prune -o -type f \( -name '*.rs' -o -name 'Cargo.*' -o -name config.toml \) -print
  printf '%s\n' scripts/build-wasm.sh scripts/adapt-glue.ts scripts/trap-on-panic.ts
} | LC_ALL=C sort | while read -r file; do echo "$file" && cat "$file"; done | git hash-object --stdin
