# shellcheck shell=sh
# What the pipelines share. The build pastes it in place of the line that reads it.

program=${0##*/}
bin=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd) || exit 2
PATH=$bin:$PATH
LC_ALL=C
export PATH LC_ALL
trap 'exit 2' HUP INT TERM

fail() {
    printf '%s: %s\n' "$program" "$*" >&2
    exit 2
}

# Handles -h, --help and --version, and refuses other options. The script defines `usage`.
common_option() {
    case $1 in
    -h | --help) usage ;;
    --version) printf '%s (pumpd) %s\n' "$program" '@VERSION@' ;;
    *) fail "unknown option or missing value at '$1'; see $program --help" ;;
    esac
    exit 0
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
