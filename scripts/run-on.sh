#!/usr/bin/env bash
# Runs a command on this checkout inside another Debian suite, which is built once in .systems/.
# Its mounts and processes live in namespaces of their own, so they end with it and the folder is safe to delete.
#
# Usage: scripts/run-on.sh SUITE COMMAND...
set -euo pipefail
cd "$(dirname "$0")/.."

fail() {
    echo "$1" >&2
    exit 1
}

mirror() {
    # shellcheck disable=SC2016
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

# Whatever this machine needs to reach its mirror and PyPI.
copy_network_settings() {
    local file
    for file in /etc/{hosts,resolv.conf,pip.conf} /etc/ssl/certs/ca-certificates.crt; do
        [[ ! -f $file ]] || cp --remove-destination --dereference "$file" "$root$file"
    done
    apt-config dump Acquire::{http,https,Check-Date,Check-Valid-Until} >"$root/etc/apt/apt.conf.d/90host"
}

build() {
    local address=${MIRROR:-$(mirror)}
    [[ $address ]] || { apt-get update && address=$(mirror); }
    [[ $address ]] || fail "This machine's apt uses no Debian mirror. Give one in MIRROR."
    command -v debootstrap >/dev/null || { apt-get update; apt-get install --yes debootstrap debian-archive-keyring; }
    echo "Building Debian $suite in .systems/$suite"
    rm -rf --one-file-system "$root"
    # An older debootstrap does not know a newer suite by name, and all of them share sid's script.
    unshare --mount debootstrap --variant=minbase --include=ca-certificates,git,make,procps \
        "$suite" "$root" "$address" /usr/share/debootstrap/scripts/sid >"$root.log" ||
        fail "debootstrap failed. See .systems/$suite.log."
    echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/90unsafe-io"
    # No package may start a service.
    printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
    touch "$root/built"
}

enter() {
    mkdir -p .venv "$root"/{geostrata,venv}
    # Mounts are listed relative to the root only if that is a mount itself.
    mount --bind "$root" "$root"
    mount --types proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --bind . "$root/geostrata"
    mount --bind "$root/venv" "$root/geostrata/.venv"
    chroot "$root" env --chdir=/geostrata --unset=TMPDIR --unset=PYTHON HOME=/root LANG=C.UTF-8 \
        PATH=/usr/local/bin:/usr/sbin:/usr/bin "$@"
}

[[ ${1:-} =~ ^[a-z]+$ && $# -gt 1 ]] || fail "Name a Debian suite, as in: make test-on SUITE=trixie"
command -v apt-get >/dev/null || fail "Another suite can be built only on a system that has apt."
((EUID == 0)) || exec sudo --preserve-env "$0" "$@"

suite=$1 root=$PWD/.systems/$1
shift
mkdir -p .systems
[[ -f $root/built ]] || build
copy_network_settings

export root
export -f enter
# This shell stays the first process of the namespace, where it collects the servers that have ended.
unshare --mount --pid --fork --kill-child bash -ec 'enter "$@"; exit' enter "$@"
