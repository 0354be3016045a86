# Runs a private PostgreSQL server in FOLDER until standard input ends or gives a line, then removes both.
# The pipe ends however its owner dies, so this also works where no signal handler would run.
#
# Usage: sh supervisor.sh BINARIES FOLDER SUPERUSER LOCALE

binaries=$1 folder=$2 superuser=$3 locale=$4
export PGDATA="$folder/data"

clean_up() {
    trap '' HUP INT TERM PIPE
    exec >/dev/null 2>&1
    "$binaries/pg_ctl" stop --mode=fast --timeout=20 || "$binaries/pg_ctl" stop --mode=immediate
    rm -rf "$folder"
}
trap clean_up EXIT
trap 'exit 1' HUP INT TERM PIPE

"$binaries/initdb" --username="$superuser" --auth-local=trust --auth-host=reject \
    --encoding=UTF8 --locale="$locale" --no-sync >/dev/null || exit 1
cat "$folder/settings.conf" >>"$PGDATA/postgresql.conf"

if ! "$binaries/pg_ctl" start --silent --wait --log="$folder/server.log" </dev/null; then
    cat "$folder/server.log"
    exit 1
fi

echo ready
read -r _
