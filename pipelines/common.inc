# shellcheck shell=sh
# What the pipelines share. The build pastes it in place of the line that reads it.

program=${0##*/}
LC_ALL=C
export LC_ALL

# However a script fails, its status is 2. It may redefine `clean_up`, which runs as it ends.
clean_up() { :; }
leave() {
    trap - EXIT
    clean_up
    [ "$1" = 0 ] || exit 2
}
trap 'leave $?' EXIT
trap 'exit 2' HUP INT TERM

# Changes to a folder as any program would find it. Plain cd undoes a link at a following `..`.
enter() {
    case $1 in
    /*) cd -P "$1" || exit 2 ;;
    *) cd -P "./$1" || exit 2 ;;
    esac
}

# The tools are beside the script itself, which may be reached through links.
bin=$0
while [ -L "$bin" ]; do
    link=$(readlink -- "$bin") || exit 2
    case $link in
    /*) bin=$link ;;
    *) bin=$(dirname -- "$bin")/$link ;;
    esac
done
bin=$(enter "$(dirname -- "$bin")" && pwd) || exit 2
PATH=$bin:$PATH
export PATH

# Under mpirun a script is one rank's own work, so its pd-run must not look for the other ranks.
unset OMPI_COMM_WORLD_SIZE PMI_RANK PMIX_RANK

fail() {
    printf '%s: %s\n' "$program" "$*" >&2
    exit 2
}

# claim NAME [FILE]: refuses unless this is the only run in the present folder, or to lock that file.
# The lock lasts as long as descriptor 9 is open, so a command that may outlive a killed script should
# close it, by 9>&-. Some shells give a command no input that is open for writing alone.
claim() {
    exec 9<>"${2-.lock}"
    pumpd-lock -- "$1" <&9 || exit 2
}

# Handles -h, --help and --version, and refuses other options. The script defines `usage`.
common_option() {
    case $1 in
    -h | --help) usage ;;
    --version) printf '%s (pumpd) %s\n' "$program" '@VERSION@' ;;
    *) fail "unknown option or missing value at '$1'; see $program --help" ;;
    esac
    exit
}

# Overrides are kept one to a line. add_setting keyword.key=value
settings=''
add_setting() {
    settings="$settings--set=$1
"
}

# Runs a command with the overrides as its first arguments.
with_settings() (
    wrapped=$1
    shift
    set -f
    IFS='
'
    # shellcheck disable=SC2086 # split at newlines only
    exec "$wrapped" $settings "$@"
)

# cell COLUMN: that column's last value in the CSV on standard input.
cell() {
    awk -F, -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i; next }
        c { value = $c } END { if (value == "") exit 2; print value }'
}
