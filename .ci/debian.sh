# Switches a script to Debian's Rust, whose std for other architectures comes from the same place as its other packages.

step install_packages "${CROSS_PACKAGES[@]}"

export PATH=/usr/bin:$PATH CARGO_TARGET_DIR=$PWD/target/cross
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -cpu neoverse-n1 -L /usr/aarch64-linux-gnu"
export CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_LINKER=i686-linux-gnu-gcc
export CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_RUNNER="qemu-i386 -L /usr/i686-linux-gnu"

# Has the compiler take std for a Debian architecture, which is unpacked into a folder. Installing it would upgrade
# the host's libc, so this keeps its own package lists too.
use_std_of() {
    local version folder
    version=$(dpkg-query -W -f '${Version}' rustc-web)
    folder=$CARGO_TARGET_DIR/std-$1-$version
    export RUSTFLAGS="--sysroot $folder/usr"
    [ ! -d "$folder/usr" ] || return 0
    mkdir -p "$folder/lists/partial"
    local apt=(apt-get -qq -o "APT::Architectures::=$1" -o "Dir::State::Lists=$folder/lists" -o "Dir::Cache=$folder/lists"
        -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update
    (cd "$folder" && "${apt[@]}" download "libstd-rust-web-dev:$1=$version" && dpkg -x ./*.deb .)
}
