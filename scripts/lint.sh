#!/usr/bin/env bash
# Runs the linters and format checks on all code, and the type checker on the source.
set -euo pipefail
source "$(dirname "$0")/rust-tools.sh"
cd "$root"
bash scripts/setup.sh
need_rust_linters

npx biome ci --error-on-warnings .
npx tsc
cd crates
cargo fmt --all --check
# Each target has its own SIMD module.
cargo clippy --quiet --locked --all-targets -- -D warnings
cargo clippy --quiet --locked --target "$target" -- -D warnings
