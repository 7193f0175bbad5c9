#!/usr/bin/env bash
# Runs the Rust tests and vitest, after installing whatever they need. Arguments go to vitest.
set -euo pipefail
source "$(dirname "$0")/rust-tools.sh"
cd "$root"
bash scripts/setup.sh
need_rust

find_chromium() { command -v chromium || command -v chromium-browser || command -v google-chrome; }
if [ -z "${CHROMIUM:-}" ]; then
  find_chromium >/dev/null || apt_install chromium fonts-dejavu-core ||
    { echo "Set CHROMIUM to the path of a Chromium or Chrome executable." >&2 && exit 1; }
  CHROMIUM=$(find_chromium)
fi
export CHROMIUM

(cd crates && cargo test --quiet --locked)
npm run -s build
npx vitest run "$@"
