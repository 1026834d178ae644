# Installs conda-forge's or Debian's PostgreSQL where none suits. Needs setup.sh to be sourced.

# No link leads to a build until it is whole. It cannot be renamed, since it knows its own path.
install_conda_postgresql() (
    has micromamba || exit 1
    umask 022 # Started by root, it runs as another user.
    mkdir -p "$2" && rm -rf "$2/build-$1" || exit 1
    say "Installing PostgreSQL $1 from conda-forge in $2"
    timeout 300 micromamba create -q -y -p "$2/build-$1" \
        --override-channels -c conda-forge "postgresql=$1" >&2 && ln -sfn "build-$1" "$2/$1"
)

# Left to itself, Debian's package makes a cluster and starts it as a service.
install_debian_postgresql() (
    has apt-get || exit 1
    as_root=
    [ "$(id -u)" = 0 ] || as_root="sudo -n"
    settings=/etc/postgresql-common/createcluster.d
    $as_root mkdir -p "$settings" 2>/dev/null || exit 1
    trap '$as_root rm -f "$settings/farfield.conf"' EXIT
    echo "create_main_cluster = false" | $as_root tee "$settings/farfield.conf" >/dev/null || exit 1
    install_packages "$1"
)

install_postgresql() {
    [ -z "${DATABASE_URL:-}" ] || return 0
    missing=$(cd "$root" && "$python" -m labsite.postgresql)
    [ -n "$missing" ] || return 0
    read -r choice version folder <<TEXT
$missing
TEXT
    install_conda_postgresql "$version" "$folder" && return
    if [ "$choice" = preferably ]; then
        install_debian_postgresql postgresql
    elif apt-cache show "postgresql-$version" 2>/dev/null | grep -q '^Version'; then
        install_debian_postgresql "postgresql-$version"
    fi
}
