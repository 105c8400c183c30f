#!/bin/sh
# deps.sh [PACKAGE...]: installs what building and testing lack, and any further Debian packages
# that are missing. Where there is no apt-get, it says what to install.
set -u
scratch=$(mktemp -d) || exit 2
trap 'rm -rf "$scratch"' EXIT
missing='' names=''

# links PACKAGE NAME HEADER FLAG
links() {
    printf '#include <%s>\nint main(void) { return 0; }\n' "$3" >"$scratch/probe.c"
    # shellcheck disable=SC2086 # CC and the flags may be several words
    ${CC:-cc} ${CPPFLAGS-} ${LDFLAGS-} -o "$scratch/probe" "$scratch/probe.c" $4 >/dev/null 2>&1 && return
    missing="$missing $1" names="$names, $2"
}

links 'gcc libc6-dev' 'a C11 compiler' stdio.h -lm
links zlib1g-dev 'zlib with its headers' zlib.h -lz
links libcunit1-dev 'CUnit (for the tests only)' CUnit/CUnit.h -lcunit
case ${OPENMP:-1}:${CC:-cc} in
1:*clang*) links libomp-dev 'OpenMP (or use make OPENMP=0)' omp.h -fopenmp ;;
1:*) links gcc 'OpenMP (or use make OPENMP=0)' omp.h -fopenmp ;;
esac
for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package" names="$names, $package"
done
[ -n "$missing" ] || exit 0

sudo=''
[ "$(id -u)" = 0 ] || sudo=sudo
# shellcheck disable=SC2086 # a list of packages
if ! command -v apt-get >/dev/null || ! { $sudo apt-get -q update && $sudo env DEBIAN_FRONTEND=noninteractive apt-get -qy --no-install-recommends install $missing; }; then
    echo "Please install: ${names#, }. On Debian: apt-get install$missing" >&2
    exit 2
fi
