#!/bin/sh
# The pipe under busybox, as a static build, and on other processors; each reads the others' streams.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# Few nodes, as emulated floating point is a thousand times slower.
small_case | sed 's/nu=0.25/nu=0.3/; s/horizon=0.002/horizon=0.005 ratio=2.6/' >small.case
cycle='pum-solve -q -l 0.85 small.case | bc-extract -q | pd-run -q | crack-extract -q | enrich-update -q'
sh -c "$cycle" >native.gz
machines=native
mkdir native && ln -s "$BUILD"/bin/* native

# port NAME RUNNER MAKE-ARGUMENT...: builds statically, and wraps each tool in the runner.
port() {
    name=$1 runner=$2
    shift 2
    holds "$name builds" "$MAKE" -s -C "$ROOT" -j 2 BUILD="$BUILD/$name" STATIC=1 CFLAGS=-O2 "$@" all
    mkdir "$name"
    for tool in "$BUILD/$name"/bin/*; do
        printf '#!/bin/sh\nexec %s "%s" "$@"\n' "$runner" "$tool" >"$name/${tool##*/}"
    done
    chmod +x "$name"/*
    PATH=$PWD/$name:$PATH sh -c "$cycle" >"$name.gz"
    between "$name grows the crack" "$(value "$name.gz" cracks x)" 0.031 0.06
    near "$name grows the same crack" "$(value "$name.gz" cracks x)" "$(value native.gz cracks x)" 5 0.002
    machines="$machines $name"
}

port static ''
holds 'it needs no shared library' sh -c "! ldd '$BUILD/static/bin/pd-run'"

# Debian's zlib for another architecture is unpacked into the build folder; nothing is installed.
for pair in aarch64:arm64 s390x:s390x; do
    cpu=${pair%:*} zlib=$BUILD/zlib-${pair%:*}
    needs "gcc-$cpu-linux-gnu, libc6-dev-${pair#*:}-cross or qemu-user" sh -c "$cpu-linux-gnu-gcc --version && qemu-$cpu --version" || continue
    if [ ! -d "$zlib/usr" ]; then
        mkdir -p "$zlib/lists/partial" "$zlib/cache" && : >"$zlib/status"
        set -- -qq -o "APT::Architecture=${pair#*:}" -o "APT::Architectures=${pair#*:}" -o "Dir::State::Lists=$zlib/lists" \
            -o "Dir::State::status=$zlib/status" -o "Dir::Cache=$zlib/cache"
        (cd "$zlib" && apt-get "$@" update && apt-get "$@" download zlib1g-dev && dpkg-deb -x zlib1g-dev_*.deb .) >apt.log 2>&1
    fi
    needs "zlib1g-dev for $cpu" test -d "$zlib/usr" || continue
    port "$cpu" "qemu-$cpu" CC="$cpu-linux-gnu-gcc" AR="$cpu-linux-gnu-ar" CPPFLAGS="-I$zlib/usr/include" LDFLAGS="-L$zlib/usr/lib/$cpu-linux-gnu"
done

for writer in $machines; do
    "$writer/pum-solve" -q "$writer.gz" >solved.gz
    for reader in $machines; do
        equal "$reader reads $writer's stream" "$("$reader/nodes-cat" "$writer.gz" | cksum)" "$("$writer/nodes-cat" "$writer.gz" | cksum)"
        between 'and evaluates its solution' "$(field_error solved.gz "$reader/compare-umax")" 0 1e-7
    done
done

if needs busybox busybox true; then
    mkdir box && busybox --install -s box
    boxed() { PATH=$PWD/box:$BUILD/static/bin box/sh "$@"; }
    boxed -c "$cycle | nodes-cat -f text | awk 1 | nodes-cat -f binary" >box.gz
    equal 'the pipe runs under busybox sh and awk' "$(nodes-cat -t cracks box.gz)" "$(nodes-cat -t cracks static.gz)"
    ends 'so does pumpd-grow' 0 'broken through' boxed "$BUILD/static/bin/pumpd-grow" small.case grown
    printf 'material.nu\n0.2\n0.3\n' >table.csv
    holds 'and pumpd-sweep' boxed "$BUILD/static/bin/pumpd-sweep" -r pum -j 2 small.case table.csv swept
fi
