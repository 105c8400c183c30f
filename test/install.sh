#!/bin/sh
# Installs from the archive and from a clone, removes the source, and runs an installed example.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

unset MAKEFLAGS BUILD
here=$PWD
"$MAKE" -s -C "$ROOT" dist && mv "$ROOT"/pumpd-*.tar.gz . && mkdir archive && tar -xzf pumpd-*.tar.gz -C archive --strip-components=1 || exit 2
sources=archive
if git -C "$ROOT" rev-parse HEAD >/dev/null 2>&1; then
    git clone -q "file://$ROOT" clone && sources='archive clone'
fi
for source in $sources; do
    prefix="$here/my prefix $source"
    holds "make install from the $source" "$MAKE" -C "$source" -j 2 install PREFIX="$prefix" CFLAGS=-O1
    holds 'DESTDIR stages it' sh -c "$MAKE -C $source install PREFIX=/usr DESTDIR='$here/stage' CFLAGS=-O1 && test -f stage/usr/share/man/man5/pumpd-case.5"
    "$MAKE" -s -C "$source" uninstall PREFIX=/usr DESTDIR="$here/stage"
    equal 'uninstall leaves no file' "x$(find stage -type f)" x
    rm -rf "$source"
    ends 'pumpd-grow runs an installed example' 0 'stop box' env PATH=/usr/bin:/bin "$prefix/bin/pumpd-grow" "$prefix/share/pumpd/cases/inclined-growth.case" "out-$source"
done
holds 'pumpd-paper finds its installed data' env PATH=/usr/bin:/bin "$prefix/bin/pumpd-paper" --only local paper
ln -s "$prefix/bin/pumpd-paper" linked-paper
holds 'also through a link' env PATH=/usr/bin:/bin ./linked-paper --only local linked
