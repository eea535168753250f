# Shared by the scripts in this folder.

# Debug information would only add to the build time.
export CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_TEST_DEBUG=false CARGO_INCREMENTAL=0
# The tests have many instances of the sort, which are a sixth quicker to compile in one piece.
export CARGO_PROFILE_TEST_CODEGEN_UNITS=1

# Only a release profile has the loops that users run, with their assembly and without debug assertions.
RELEASE_SAMPLE=(--release --features std --test unsafe_paths --test order --test bad_comparators)

step() {
    echo "== [${SECONDS}s] $*"
    "$@"
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    dpkg -s "$@" >/dev/null 2>&1 && return
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# Debian's LLVM tools of the compiler's version.
llvm_package() {
    rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/llvm-\1/p'
}

# Debian's Rust, which has std for other targets or the source to build it from.
DEBIAN_RUST=(rustc-web cargo-web rust-web-src)
CROSS_PACKAGES=("${DEBIAN_RUST[@]}" qemu-user qemu-system-arm lld-22
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-i686-linux-gnu libc6-dev-i386-cross
    gcc-s390x-linux-gnu libc6-dev-s390x-cross)

# Installs a package of conda-forge, given as NAME or NAME=VERSION, and prints the folder of its programs.
conda_programs() {
    local prefix=${XDG_CACHE_HOME:-$HOME/.cache}/gallop-sort/${1/=/-} installer
    if [ ! -d "$prefix/bin" ]; then
        installer=$(command -v micromamba || command -v mamba || command -v conda) ||
            { echo "micromamba, mamba or conda is needed to install $1" >&2 && return 1; }
        "$installer" create -q -y -p "$prefix" -c conda-forge "$1" >&2 || return
    fi
    echo "$prefix/bin"
}

install_wasm_tools() {
    install_packages "${DEBIAN_RUST[@]}" lld-22
    command -v node >/dev/null || install_packages nodejs
}
