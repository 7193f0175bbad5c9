#!/usr/bin/env bash
# Sourced by the other scripts. Each function installs what is missing, says so, and leaves the
# tools on PATH. A second call installs nothing.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=wasm32-unknown-unknown
tools=${CARTOGRAM_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/diffusion-cartogram}
PATH=$tools/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

apt_install() {
  if ! command -v apt-get >/dev/null; then
    echo "Cannot install $* without apt-get. Install the equivalent by hand (Rust with rustup), then run this again." >&2
    return 1
  fi
  echo "Installing Debian packages: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# The core uses let-chains and slice methods that need Rust 1.88.
has_recent_rust() { [ "$(rustc -V 2>/dev/null | cut -d. -f2)" -ge 88 ] 2>/dev/null; }

has_wasm_target() {
  has_recent_rust && compgen -G "$(rustc --print sysroot)/lib/rustlib/$target/lib/libstd-*.rlib" >/dev/null
}

use_debian_rust() {
  dpkg -s rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web >/dev/null 2>&1 ||
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web gcc libc6-dev
  # Links put Debian's Rust ahead of rustup's without reordering the rest of PATH.
  mkdir -p "$tools/bin"
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$tools/bin/$tool"
  done
  hash -r
}

# Debian ships no standard library for wasm32, but it ships the source.
build_wasm_standard_library() {
  local lib llvm host scratch
  lib=$(rustc --print sysroot)/lib/rustlib
  llvm=$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
  host=$(rustc -vV | sed -n 's/^host: //p')
  command -v "lld-$llvm" >/dev/null || apt_install "lld-$llvm"
  echo "Building Rust's standard library for $target, which takes about two minutes"
  scratch=$(mktemp -d)
  mkdir "$scratch/src" && echo >"$scratch/src/lib.rs"
  printf '[package]\nname = "empty"\nedition = "2021"\n[profile.release]\npanic = "abort"\n' >"$scratch/Cargo.toml"
  (cd "$scratch" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
    cargo build --quiet --release --offline -Zbuild-std=std,panic_abort --target "$target" --target-dir target \
    --config 'source.crates-io.replace-with="vendored"' \
    --config "source.vendored.directory=\"$lib/src/rust/library/vendor\"")
  local built=$scratch/target/$target/release/deps
  rm "$built"/libempty-*
  as_root mkdir -p "$lib/$target/lib" "$lib/$host/bin"
  as_root ln -sf "$(command -v "lld-$llvm")" "$lib/$host/bin/rust-lld"
  as_root cp "$built"/*.rlib "$built"/*.rmeta "$lib/$target/lib"
  rm -r "$scratch"
}

need_rust() {
  has_recent_rust || use_debian_rust
}

need_wasm_target() {
  has_wasm_target && return
  if has_recent_rust && command -v rustup >/dev/null && [ ! -e "$tools/bin/rustc" ]; then
    echo "Adding rustup's $target target"
    rustup target add "$target" && has_wasm_target && return
  fi
  use_debian_rust
  has_wasm_target || build_wasm_standard_library
}

need_rust_linters() {
  need_wasm_target
  cargo clippy -V >/dev/null 2>&1 && cargo fmt --version >/dev/null 2>&1 && return
  echo "Adding rustup's clippy and rustfmt"
  rustup component add clippy rustfmt || { use_debian_rust && need_wasm_target; }
}

# Unoptimised builds of these tools install in a fraction of the time and run fast enough.
cargo_install() {
  echo "Installing $* into $tools"
  local install=(cargo install --quiet --debug --config profile.dev.debug=false --force --root "$tools" "$@")
  # A tool's own lock file may name a version that a mirror lacks.
  "${install[@]}" --locked || { echo "Trying again with the versions that are available" && "${install[@]}"; }
  hash -r
}

need_wasm_pack() {
  need_wasm_target
  local version
  version=$(grep -A1 '^name = "wasm-bindgen"$' "$root/crates/Cargo.lock" | sed -n 's/^version = "\(.*\)"/\1/p')
  [ "$(wasm-bindgen -V 2>/dev/null)" = "wasm-bindgen $version" ] || cargo_install wasm-bindgen-cli --bin wasm-bindgen --version "$version"
  command -v wasm-pack >/dev/null || cargo_install wasm-pack
}
