#!/usr/bin/env bash
# Rebuilds ts/generated from crates/. With --scalar DIR, builds a module without SIMD there instead,
# for the benchmark.
set -euo pipefail
source "$(dirname "$0")/rust-tools.sh"
need_wasm_pack

out=$root/ts/generated
features=+simd128
if [ "${1:-}" = --scalar ]; then
  out=$2
  features=-simd128
fi

# Panic messages name their source files, so the builder's folders are mapped away.
# Unrolling loops of unknown length adds 17 kB and no speed.
flags=("-Ctarget-feature=$features" "-Cllvm-args=-unroll-runtime=false" "--remap-path-prefix=$root=.")
cd "$root/crates"
cargo fetch --quiet --locked
for registry in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do flags+=("--remap-path-prefix=$registry=crates"); done
CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") \
  wasm-pack --quiet build wasm --release --mode no-install --target web --no-pack --out-name core --out-dir "$out" -- --locked

cd "$root"
rm -f "$out/.gitignore" "$out/core_bg.wasm.d.ts"
npx tsx scripts/trap-on-panic.ts "$out/core_bg.wasm"
# Engines optimise a function only for its next call, so hot ones must stay small and apart.
# In the order of their names, like functions lie together, and so compress better.
npx wasm-opt -O3 --one-caller-inline-max-function-size 0 --reorder-functions-by-name --strip-producers ${KEEP_NAMES:+--debuginfo} "$out/core_bg.wasm" -o "$out/core_bg.wasm"
npx tsx scripts/adapt-glue.ts "$out"
[ "$features" = -simd128 ] || npx tsx scripts/crate-licences.ts
bash scripts/source-hash.sh >"$out/source-hash.txt"
echo "Built $out/core_bg.wasm, $(wc -c <"$out/core_bg.wasm") bytes"
