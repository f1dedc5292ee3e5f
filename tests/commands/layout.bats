#!/usr/bin/env bats
# The source is laid out as lib/README.md says.
load helpers

# includes FOLDER...: prints "FILE HEADER" for each of the project's own includes.
includes() {
    grep -r --include='*.[ch]' '^#include "' "$@" | sed 's/:#include "/ /; s/".*//'
}

@test "the library's map has every folder in it, and each file opens by saying its job" {
    # shellcheck disable=SC2016 # Markdown's backquotes
    diff <(cd "$POLY_SOURCE/lib" && find ./*/ -name '*.[ch]' | sed 's/^\.\///; s/[^/]*$//' | sort -u) \
        <(sed -n 's/^\*\*`\(.*\)`\*\*.*/\1/p' "$POLY_SOURCE/lib/README.md" | sort)
    find "$POLY_SOURCE"/{lib,cmd} -name '*.[ch]' -exec awk 'FNR == 1 && !/^\/\* / { print FILENAME; bad = 1 } END { exit bad }' {} +
}

@test "a folder of the library includes only those before it in the map" {
    (cd "$POLY_SOURCE/lib" && includes ./*/) | sed 's/^\.\///' >edges
    awk -F '[ /]' 'NR == FNR { if (sub(/^\*\*`/, "") && !($1 in rank)) rank[$1] = ++n; next }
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

@test "no two files of the library call each other, however indirectly" {
    find "$POLY_BUILD" -name '*.o' -path '*/lib[/-]*' -exec nm -A -g {} + |
        awk '{ sub(/:.*/, "", $1) } $2 == "U" { calls[$1 " " $3] } $2 != "U" { home[$3] = $1 }
            END { for (c in calls) { split(c, p, " "); if (p[2] ~ /^poly_/ && p[2] in home) print p[1], home[p[2]] } }' >edges
    [ "$(wc -l <edges)" -gt 300 ]
    tsort edges >/dev/null
}

@test "the programs include no inner header of the library" {
    (cd "$POLY_SOURCE" && includes --exclude-dir=bench cmd contrib) >edges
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
