# Shared by ./run and ./check.

# install_project ROOT [EXTRA]: any Python can start the installer, which then picks the best one.
install_project() {
    for python in "${PYTHON:-python3}" python3.13 python3.12 python3.11 python3.14 python "$1/.venv/bin/python"; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 7))' 2>/dev/null </dev/null; then
            "$python" "$1/scripts/install.py" "${2:-}"
            return
        fi
    done
    echo "MkCS needs Python 3.11 or later. Install one, or name it in PYTHON." >&2
    return 1
}
