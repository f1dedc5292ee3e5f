#!/usr/bin/env bats
# The manual is true.
load helpers

@test "the examples in the README and the man pages print what they show" {
    needs_proj
    sh "$POLY_SOURCE/tests/examples" "$POLY_SOURCE/README.md" "$POLY_SOURCE"/man/poly*.[157]
}

@test "the man pages pass mandoc's lint" {
    mandoc -T lint -W warning "$POLY_SOURCE"/man/*.[1357]
}

@test "the library's map names every file in it, and no other" {
    diff <(cd "$POLY_SOURCE/lib" && printf '%s\n' */*.[ch] | sed 's/\.[ch]$//' | sort -u) \
        <(awk -F '|' '/^### / { folder = substr($0, 5); sub(/\/.*/, "/", folder) }
            /^\| `/ { n = split($2, names, "`"); for (i = 2; i < n; i += 2) print folder names[i] }' "$POLY_SOURCE/lib/README.md" | sort)
}

@test "a folder of the library includes only those before it" {
    allowed=
    for folder in base exact shape mesh sight measure io; do
        allowed+="|$folder/"
        grep -h '^#include "' "$POLY_SOURCE/lib/$folder"/*.[ch] >includes
        [ "$(grep -cvE "\"(poly.h$allowed)" includes)" -eq 0 ]
    done
}
