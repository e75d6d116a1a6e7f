# Shared by ./run and ./check: makes .venv and keeps it in step with the project's dependencies.

find_python() {
    for candidate in ${PYTHON:-python3 python3.13 python3.12 python3.11 python}; do
        if "$candidate" -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "MkCS needs Python 3.11, 3.12 or 3.13. Install one, or name it in PYTHON." >&2
    return 1
}

# install_project ROOT STAMP [EXTRAS]: does nothing, and needs no network, while the stamp is current.
install_project() {
    wanted="$1 $(cat "$1/requirements.txt" "$1/pyproject.toml" | cksum)"
    [ -x "$1/.venv/bin/python" ] && [ "$(cat "$1/.venv/$2" 2>/dev/null)" = "$wanted" ] && return
    echo "Installing MkCS into .venv; the first time takes a few minutes." >&2
    if ! "$1/.venv/bin/python" -m pip --version >/dev/null 2>&1; then
        python=$(find_python)
        "$python" -m venv --clear "$1/.venv"
    fi
    "$1/.venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$1${3:-}" >&2 </dev/null
    echo "$wanted" >"$1/.venv/$2"
    echo "$wanted" >"$1/.venv/run.stamp"
}
