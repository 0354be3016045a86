#!/usr/bin/env bash
# Makes .venv, in which `import geostrata` and the `geostrata` command run this checkout's source.
set -euo pipefail
cd "$(dirname "$0")/.."

# Only the system's Python has PyQGIS and can load SQLite extensions.
python=${PYTHON:-/usr/bin/python3}

# A venv holds absolute paths, so a moved checkout needs a new one.
home="$(pwd -P) $python $("$python" --version)"
if [[ $(cat .venv/home.stamp 2>/dev/null) != "$home" ]]; then
    "$python" -m venv --clear --system-site-packages .venv
    echo "$home" >.venv/home.stamp
fi

recipe=$(cat requirements-dev.txt scripts/make-venv.sh | cksum)
[[ $(cat .venv/recipe.stamp 2>/dev/null) != "$recipe" ]] || exit 0

echo "Installing the development tools into .venv"
.venv/bin/python -m pip install --quiet --requirement requirements-dev.txt
# check_qt6.py reads only PyQt6's type stubs. Off the import path, it cannot be mistaken for the PyQt of QGIS.
.venv/bin/python -m pip install --quiet --no-deps --upgrade --target .venv/qt6 PyQt6==6.12.1

# An editable install cannot give the root folder another name. Links can, and mypy and import-linter
# follow them. Linking the parts, not the root, keeps tests/ and .venv/ out of the package.
mkdir -p .venv/live/geostrata
for part in __init__.py metadata.txt LICENSE plugin resources i18n help; do
    ln -sfn "../../../$part" ".venv/live/geostrata/$part"
done
site_packages=$(.venv/bin/python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
echo "$(pwd -P)/.venv/live" >"$site_packages/geostrata.pth"

cat >.venv/bin/geostrata <<'EOF'
#!/bin/sh
exec "$(dirname "$(readlink -f "$0")")/python" -I -c '
import sys
from geostrata.plugin.cli.main import main
sys.argv[0] = "geostrata"
sys.exit(main())' "$@"
EOF
chmod +x .venv/bin/geostrata

echo "$recipe" >.venv/recipe.stamp
