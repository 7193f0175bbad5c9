#!/usr/bin/env bash
# Runs the Rust tests and vitest, after installing whatever they need. Arguments go to vitest.
# The tests of a browser that cannot be installed are skipped, unless CI is set.
set -euo pipefail
source "$(dirname "$0")/rust-tools.sh"
cd "$root"
bash scripts/setup.sh
need_rust

skipped=()

find_program() {
  for name in "$@"; do command -v "$name" && return; done
  return 1
}

# Takes a variable's name, Debian's packages, and the names that the browser's program may have.
# Exports the browser's path in that variable, or "none" to skip its tests.
need_browser() {
  local variable=$1 packages path
  read -ra packages <<<"$2"
  shift 2
  path=${!variable:-}
  if [ -z "$path" ]; then
    find_program "$@" >/dev/null || apt_install "${packages[@]}" || true
    path=$(find_program "$@") || path=none
  fi
  export "$variable=$path"
  [ "$path" = none ] || return 0
  local advice="Set $variable to the path of its executable."
  if [ -n "${CI:-}" ]; then
    echo "There is no $1, and CI must run its tests. $advice" >&2
    exit 1
  fi
  skipped+=("There is no $1, so the tests that need it are skipped. $advice")
}

need_browser CHROMIUM "chromium fonts-dejavu-core" chromium chromium-browser google-chrome
need_browser FIREFOX firefox-esr firefox firefox-esr
# Said last, where it will be read.
trap '[ ${#skipped[@]} = 0 ] || printf "%s\n" "${skipped[@]}" >&2' EXIT

(cd crates && cargo test --quiet --locked)
npm run -s build
npx vitest run "$@"
