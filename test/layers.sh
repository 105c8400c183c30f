#!/bin/sh
# Checks the structure of the source in the present folder: layers.sh OBJECTS
# OBJECTS is the build's folder of object files, from which the calls are read. layers.awk has the rules.
set -u
objects=${1:?usage: layers.sh OBJECTS}

# One fact to a line: "file PATH", "symbols PATH" and then what nm says of it.
facts() {
    find lib formats tools test -name '*.[ch]' | LC_ALL=C sort | while read -r file; do
        echo "file $file"
        case $file in
        test/* | *.h | *.mpi.c) continue ;;
        *.simd.c) object=$objects/${file%.simd.c}.portable.o ;;
        *) object=$objects/${file%.c}.o ;;
        esac
        echo "symbols $file"
        nm -P -g "$object" || echo "unbuilt $file"
    done
}

facts | awk -f "$(dirname "$0")/layers.awk"
