# Set-up shared by the scripts in this folder, which source it. Progress goes to standard error.

root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
python=$root/.venv/bin/python

# pip compiles nothing here, so without cached bytecode each start would compile every library.
unset PYTHONDONTWRITEBYTECODE

say() { printf '%s\n' "$*" >&2; }

# Installs Debian packages. Where it may not, it prints the command and fails.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        say "Install your system's equivalent of these Debian packages: $*"
        return 1
    fi
    apt="env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=60"
    [ "$(id -u)" = 0 ] || apt="sudo -n $apt"
    if $apt --version >/dev/null 2>&1; then
        say "Installing $*"
        $apt update >&2 || true
        $apt install -y --no-install-recommends "$@" >/dev/null && return
    fi
    say "System packages are missing. Install them with:"
    say "    sudo apt-get update && sudo apt-get install -y $*"
    return 1
}

find_python() {
    for name in python3 python3.13 python3.12 python3.11 python3.14 python; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    say "Farfield needs Python 3.11 or later, and none is on PATH."
    return 1
}

make_environment() {
    "$python" -c 'import pip' 2>/dev/null && return
    system_python=$(find_python)
    "$system_python" -c 'import ensurepip' 2>/dev/null || install_packages \
        "$("$system_python" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')"
    say "Creating $root/.venv"
    "$system_python" -m venv --clear "$root/.venv"
}

# Installs a requirements file, unless the pins are those that were installed last time.
install_requirements() {
    make_environment
    pins=$(cat "$root"/requirements*.txt | cksum)
    stamp=$root/.venv/$1.installed
    [ "$(cat "$stamp" 2>/dev/null)" = "$pins" ] && return
    say "Installing $1, which takes about half a minute"
    "$python" -m pip install -qq --disable-pip-version-check --no-compile -r "$root/$1" >&2
    echo "$pins" >"$stamp"
}

install_pdf_libraries() {
    "$python" - <<'PYTHON' && return
import sys
from ctypes.util import find_library

sys.exit(not all(map(find_library, ["pango-1.0", "pangoft2-1.0", "harfbuzz-subset"])))
PYTHON
    install_packages libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
}

has() { command -v "$1" >/dev/null; }

has_office() {
    has soffice || return 1
    ! has dpkg-query || dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'
}

install_test_tools() {
    install_requirements requirements-dev.txt
    install_pdf_libraries
    missing=
    has chromium || has chromium-browser || has google-chrome || missing="$missing chromium"
    # Playwright brings its own Node.js, which a minimal system cannot run without this.
    "$python" -m playwright --version >/dev/null 2>&1 || missing="$missing libatomic1"
    has openssl || missing="$missing openssl"
    has pdftotext || missing="$missing poppler-utils"
    has_office libreoffice-calc || missing="$missing libreoffice-calc"
    has_office libreoffice-writer || missing="$missing libreoffice-writer"
    [ -z "$missing" ] || install_packages $missing
    # Debian's lighter build of the same Chromium makes the browser tests much quicker.
    if ! has chromium-headless-shell && dpkg-query -s chromium >/dev/null 2>&1; then
        install_packages chromium-headless-shell 2>/dev/null || true
    fi
}
