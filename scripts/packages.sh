# shellcheck shell=bash disable=SC2034
# Sourced by the other scripts: the system packages that nearfar uses, and a way to install those that are missing.

# A linker, and Mesa's drivers, which include software ones for machines with no GPU.
draw_packages=(gcc libc6-dev libvulkan1 mesa-vulkan-drivers libegl1 libgl1-mesa-dri)
# Loaded at run time by a window on X11 or Wayland.
window_packages=(libxkbcommon0 libxkbcommon-x11-0 libx11-xcb1 libxcursor1 libxi6 libwayland-client0 libwayland-egl1)

install_missing() {
    if ! command -v cargo >/dev/null; then
        echo "cargo was not found; install Rust 1.95 or later from https://rustup.rs" >&2
        exit 1
    fi
    # Other systems bring their own drivers, and name their packages differently.
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing missing system packages: ${missing[*]}" >&2
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    # One unreachable source fails the update, but need not stop the install.
    "${as_root[@]}" apt-get update -qq >&2 || true
    if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2; then
        echo "They could not be installed. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
}

can_install() {
    command -v apt-cache >/dev/null || return 1
    # A fresh machine has no lists of packages until it asks for them.
    apt-cache show "$1" >/dev/null 2>&1 || { [ "$(id -u)" = 0 ] && apt-get update -qq && apt-cache show "$1" >/dev/null 2>&1; }
}

# For whatever runs in a browser.
install_node_packages() {
    command -v npm >/dev/null || install_missing nodejs npm
    [ tests/browser/node_modules/.package-lock.json -nt tests/browser/package-lock.json ] ||
        npm ci --prefix tests/browser --ignore-scripts --no-audit --no-fund >&2
}
