#!/usr/bin/env bash
# Installs the npm packages, unless those of this lock file are there already.
set -euo pipefail
cd "$(dirname "$0")/.."
stamp=node_modules/.installed-lock.json
if ! cmp -s package-lock.json "$stamp"; then
  echo "Installing npm packages"
  npm ci --ignore-scripts
  cp package-lock.json "$stamp"
fi
npm run -s embed
