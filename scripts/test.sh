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
find_firefox() { command -v firefox-esr || command -v firefox; }
if [ -z "${FIREFOX:-}" ]; then
  find_firefox >/dev/null || apt_install firefox-esr ||
    { echo "Set FIREFOX to the path of a Firefox executable." >&2 && exit 1; }
  FIREFOX=$(find_firefox)
fi
export CHROMIUM FIREFOX

(cd crates && cargo test --quiet --locked)
npm run -s build
npx vitest run "$@"
