#!/usr/bin/env bash
# Installs what the tests and the demo need, and the packages named as arguments, on Debian and Ubuntu.
# Elsewhere, names what is missing.
set -euo pipefail

PACKAGES=(
    qgis python3-qgis qgis-providers gdal-bin libsqlite3-mod-spatialite
    python3-gdal python3-numpy python3-psycopg2 python3-pyqt5.qtsvg python3-venv
    qttools5-dev-tools xvfb xauth fonts-dejavu-core locales "$@"
)
NO_CLUSTER=/etc/postgresql-common/createcluster.d/geostrata-setup.conf

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

not_installed() {
    local installed package
    installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package; do
        grep -qxF "installed $package" <<<"$installed" || echo "$package"
    done
}

# A server that has PostGIS already, else the newest one installed, else the distribution's own.
postgresql_version() {
    local found
    found=$(compgen -G '/usr/share/postgresql/*/extension/postgis.control' ||
        compgen -G '/usr/lib/postgresql/*/bin/postgres' || true)
    if [[ $found ]]; then
        cut -d/ -f5 <<<"$found" | sort -V | tail -n 1
    else
        LC_ALL=C apt-cache depends postgresql 2>/dev/null | sed -n 's/.*Depends: postgresql-\([0-9]\+\)$/\1/p' || true
    fi
}

missing_packages() {
    local server
    server=postgresql-$(postgresql_version)
    # Before the first `apt-get update` the version is unknown.
    [[ $server != postgresql- ]] || server=postgresql
    not_installed "${PACKAGES[@]}" "$server" "$server-postgis-3" "$server-postgis-3-scripts"
}

install_with_apt() {
    local missing
    missing=$(missing_packages | xargs)
    [[ $missing ]] || return 0
    if ((EUID != 0)) && ! command -v sudo >/dev/null; then
        echo "These packages are missing, and there is no sudo to install them with: $missing" >&2
        exit 1
    fi

    as_root apt-get update || echo "Some package lists could not be refreshed; trying with the others." >&2
    mapfile -t missing < <(missing_packages)
    echo "Installing ${missing[*]}"
    # The server package would otherwise create a system-wide cluster and start it.
    trap 'as_root rm -f "$NO_CLUSTER"' EXIT
    as_root mkdir -p "$(dirname "$NO_CLUSTER")"
    echo 'create_main_cluster = false' | as_root tee "$NO_CLUSTER" >/dev/null
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install --yes --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}"
    # The tests start a pooler of their own.
    if [[ " ${missing[*]} " == *" pgbouncer "* && -d /run/systemd/system ]]; then
        as_root systemctl disable --now pgbouncer
    fi
}

name_what_is_missing() {
    local python=${PYTHON:-/usr/bin/python3} missing=() module program
    for module in qgis.core osgeo.ogr numpy psycopg2 ensurepip; do
        "$python" -c "import $module" 2>/dev/null || missing+=("the module $module for $python")
    done
    "$python" -c 'import sqlite3
db = sqlite3.connect(":memory:")
db.enable_load_extension(True)
db.load_extension("mod_spatialite")' 2>/dev/null || missing+=("mod_spatialite, loadable by $python")
    command -v qgis >/dev/null || missing+=("QGIS 3.22 or later")
    for program; do
        command -v "$program" >/dev/null || missing+=("$program")
    done
    "$python" "$(dirname "$0")/../plugin/demo/binaries.py" >/dev/null 2>&1 ||
        missing+=("a PostgreSQL server with PostGIS 3")

    if ((${#missing[@]})); then
        echo "Install these with your system's package manager, then try again:" >&2
        printf '  - %s\n' "${missing[@]}" >&2
        exit 1
    fi
}

if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
    install_with_apt
else
    name_what_is_missing lrelease "$@"
fi
