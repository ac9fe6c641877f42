# Shared by the scripts that need tools of their own, which start in the repository's root.
# shellcheck shell=bash

# What is installed here is used again by later runs.
tools=${SOURCESCOPE_TOOLS:-$PWD/target/tools}
binary=${SOURCESCOPE:-${CARGO_TARGET_DIR:-$PWD/target}/debug/sourcescope}
binary=$(realpath --canonicalize-missing "$binary")
mkdir -p "$tools"

debian() {
    local sudo=()
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    local apt=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    "${apt[@]}" update
    "${apt[@]}" install --yes --no-install-recommends "$@" >/dev/null
}

# usage: conda_forge PACKAGE... --prefix FOLDER
conda_forge() {
    if ! command -v micromamba >/dev/null; then
        echo "These tests install their tools with micromamba, which is not on PATH." >&2
        exit 1
    fi
    micromamba create --quiet --yes --override-channels --channel conda-forge "$@"
}

# usage: need COMMAND DEBIAN-PACKAGE...
need() {
    command -v "$1" >/dev/null || debian "${@:2}"
}

# usage: once FOLDER COMMAND...
# Runs a command that fills a folder of $tools, unless an earlier run has finished it.
once() {
    local folder=$tools/$1
    shift
    if [ ! -e "$folder/.installed" ]; then
        echo "Installing $folder"
        rm -rf "$folder"
        "$@" "$folder"
        touch "$folder/.installed"
    fi
}

# Builds $binary, unless that is one of the caller's own. A plain `cargo build` would choose other
# features of the dependencies than the tests do, and so build much of it again.
build_for_tests() {
    [ -n "${SOURCESCOPE:-}" ] || cargo test --workspace --locked --no-run --quiet
}
