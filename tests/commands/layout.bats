#!/usr/bin/env bats
# The source is laid out as lib/README.md says.
load helpers

# includes FOLDER...: prints "FILE HEADER" for each of the project's own includes.
includes() {
    grep -r --include='*.[ch]' '^#include "' "$@" | sed 's/:#include "/ /; s/".*//'
}

@test "the library's map names every file in it, and no other" {
    diff <(cd "$POLY_SOURCE/lib" && find ./*/ -name '*.[ch]' | sed 's/^\.\///; s/\.[ch]$//' | sort -u) \
        <(awk -F '|' '/^#+ / { folder = /^### / ? substr($0, 5) : "" }
            folder && /^\| `/ { n = split($2, names, "`"); for (i = 2; i < n; i += 2) print folder names[i] }' "$POLY_SOURCE/lib/README.md" | sort)
}

@test "a folder of the library includes only those before it in the map" {
    (cd "$POLY_SOURCE/lib" && includes ./*/) | sed 's/^\.\///' >edges
    awk -F '[ /]' 'NR == FNR { if (/^### / && !($2 in rank)) rank[$2] = ++n; next }
        $NF != "poly.h" { checked++; split($0, pair, " "); split(pair[2], to, "/")
            if (!rank[$1] || !rank[to[1]] || rank[to[1]] > rank[$1]) { print; bad = 1 } }
        END { exit bad || checked < 100 }' "$POLY_SOURCE/lib/README.md" edges
}

@test "no two modules include each other, however indirectly" {
    for folder in lib cmd/common contrib; do
        (cd "$POLY_SOURCE/$folder" && includes .) | sed 's/^\.\///; s/\.[ch]\b//g' >edges
        [ "$(tsort edges | wc -l)" -gt 5 ]
        tsort edges >/dev/null
    done
}

@test "the ten programs include no inner header of the library" {
    (cd "$POLY_SOURCE" && includes cmd contrib/{common,generate,project,svg}) >edges
    [ "$(wc -l <edges)" -gt 30 ]
    while read -r _ header; do
        [ ! -e "$POLY_SOURCE/lib/$header" ] || { echo "$header"; false; }
    done <edges
}

@test "one test of each suite can be run by its name" {
    for name in the_circle_test_is_exact 'the man pages pass mandoc' test_longest_diagonal; do
        # bats must not take the inner run for a part of this one.
        try 0 env -i PATH="${PATH//$BATS_LIBEXEC:/}" "$POLY_SOURCE/tests/run" "$POLY_BUILD" "$name"
        [ "$(tail -n 1 out)" = '1 passed, 0 failed' ]
    done
}
