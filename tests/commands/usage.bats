#!/usr/bin/env bats
# Options, exit statuses, and behaviour as a Unix filter.
load helpers

@test "every command has --help and --version, and exits with 2 on wrong usage" {
    for command in "${FILTERS[@]}" poly-svg poly-generate poly-dissolve poly-path poly-longest poly-isovist; do
        try 0 "$command" --help
        grep -q "^Usage: $command" out
        try 0 "$command" --version
        grep -qE "^$command \(libpoly\) [0-9]" out
        for wrong in --no-such-option -Z --jobs=0 --jobs=two --jobs --help=me; do
            try 2 "$command" "$wrong"
            said "$command: "
            [ ! -s out ]
        done
    done
}

@test "options that make no sense together are refused" {
    while read -r -a words; do
        try 2 "${words[@]}" </dev/null
    done <<'END'
poly-beer --keep --csv
poly-beer --digits 5
poly-beer --formula --csv
poly-beer --tolerance 0
poly-beer --shard 0/4
poly-beer --shard 5/4
poly-beer --shard 2
poly-beer --shard 1/2 --csv
poly-l2 --holes=maybe
poly-l2 --corners --formula
poly-l1 --point-set --keep
poly-vispairs --grid 0
poly-vispairs --grid 1 --points p
poly-vispairs --points -
poly-generate star
poly-generate blob 9
END
}

@test "--help offers only what a command has, and each clash that it names is refused" {
    try 0 poly-beer --help
    lacks csv=pairs out
    try 2 poly-beer --csv=pairs
    poly-l2 --help | awk '/^  --/ { name = $1 } /^                      (not with| +--)/ {
        for (i = 1; i <= NF; i++) if ($i ~ /^--/) print name, $i }' | sed 's/=[A-Z/,]*//g; s/--csv\([a-z]\)/--csv=\1/g' >clashes
    [ "$(wc -l <clashes)" -gt 40 ]
    while read -r first second; do
        read -r -a words < <(sed -E 's/--(points|grid|snap|sources)/& 1/g; s/--source\b/& 1,1/; s/--pinches[a-z|]*/--pinches open/; s/--shard/& 1\/2/' <<<"$first $second")
        try 2 poly-l2 "${words[@]}" </dev/null
        said 'cannot be used together'
    done <clashes
}

@test "the man pages and --help name the same options" {
    for command in "${FILTERS[@]}" poly-svg poly-generate poly-dissolve poly-path poly-longest poly-isovist $(command -v poly-project >/dev/null && echo poly-project poly-geojson); do
        "$command" --help | sed -n 's/^  --\([a-z0-9-]*\).*/\1/p' >options
        grep -qx jobs options
        while read -r option; do
            grep -q -- "--$option" <(sed 's/\\-/-/g' "$POLY_SOURCE/man/$command.1") || { echo "$command --$option"; false; }
        done <options
    done
}

@test "a bad shape is named, with its place, and stops no other" {
    printf 'a\t%s\nbad\t%s\nc\t%s\n' "$L" "$BOW_TIE" "$U" >in.tsv
    try 1 poly-beer in.tsv
    said 'poly-beer: in.tsv:2: shape bad: edges cross at (1 1)'
    said --repair
    has beer a "$BEER_L"
    has beer c "$BEER_U"
    grep -q '^error bad ' out
}

@test "a rejection upstream makes every later command exit with 1" {
    printf '%s\n' "$BOW_TIE" "$L" | poly-triangulate >stream 2>/dev/null || true
    for command in "${FILTERS[@]}"; do
        try 1 "$command" stream
        said 'shape 1: rejected upstream'
        [ "$(grep -c '^error 1 ' out)" -eq 1 ]
    done
}

@test "a file that cannot be read stops no other, and - is standard input" {
    echo "$L" >l.wkt
    mkdir folder
    try 1 poly-beer missing l.wkt folder - <<<"$U"
    said 'missing: cannot open: No such file'
    said 'folder: cannot read: Is a directory'
    has beer 1 "$BEER_L"
    has beer 2 "$BEER_U"
}

@test "a full disk is an error" {
    for command in "${FILTERS[@]}" 'poly-beer --csv' poly-svg; do
        try 1 bash -c "$command >/dev/full" <<<"$L"
        said 'cannot write the output: No space left'
    done
}

@test "a closed pipe ends a command quietly, even if SIGPIPE is ignored" {
    poly-generate regular 2000 >round
    for prelude in : 'trap "" PIPE'; do
        try 0 bash -c "$prelude; poly-trapezoids round | head -n 1"
        [ "$(cat out)" = 'poly 1' ]
        [ ! -s err ]
    done
}

@test "messages keep their places when work starts while a long table is still being read" {
    for seed in {1..12}; do
        poly-generate coast 900 --seed "$seed" --wkt | sed "s/^[^\t]*/coast$seed/"
        printf 'bow%s\tPOLYGON((0 0,1 1,1 0,0 1,0 0))\ncut%s\tPOLYGON((0 0,1\n' "$seed" "$seed"
    done >in
    for command in poly-beer poly-triangulate; do
        for jobs in 1 2 7; do
            try 1 bash -c "$command --jobs $jobs in"
            cat out err >"with-$jobs"
        done
        cmp with-1 with-2
        cmp with-1 with-7
        [ "$(grep -c '^error ' out)" -eq 24 ]
    done
}

@test "output is the same bytes for any --jobs" {
    { poly-generate coast 600; poly-generate columns 60; poly-generate star 9; echo 'error x y z'; poly-generate sponge 300; } >in
    for command in "${FILTERS[@]}" 'poly-l2 --corners' 'poly-vispairs --each --grid 0.25' 'poly-beer --shard 2/3'; do
        for jobs in 1 2 7; do
            try 1 bash -c "$command --jobs $jobs in"
            cat out err >"with-$jobs"
        done
        cmp with-1 with-2
        cmp with-1 with-7
    done
}

@test "a result comes out before the input ends" {
    mkfifo shapes results
    poly-beer <shapes >results &
    exec 5>shapes 6<results
    printf 'a\t%s\n' "$SQUARE" "$SQUARE" >&5
    read -r -t 20 -u 6 line
    exec 5>&-
    wait $!
    [ "$line" = 'beer a 1 0' ]
}

@test "at a terminal with no input, a command says how to use it" {
    for command in "${FILTERS[@]}" poly-svg; do
        try 2 timeout 20 script -qec "$command" /dev/null
        grep -q "Usage: $command" out
    done
}

@test "progress shows at a terminal after a second, and nowhere else" {
    slow="{ echo '$L'; sleep 1.3; echo '$U'; } | poly-beer"
    try 0 script -qec "$slow >results" /dev/null
    grep -qE 'poly-beer: [0-9]+%.* left' out
    [ "$(wc -l <results)" -eq 2 ]
    try 0 bash -c "$slow"
    [ ! -s err ]
    try 0 script -qec "echo '$L' | poly-beer >results" /dev/null
    [ ! -s out ]
}

@test "bash completes options, their values and families" {
    # shellcheck source=contrib/completion/poly.bash
    source "$POLY_SOURCE/contrib/completion/poly.bash"
    _libpoly poly-l2 --cor poly-l2
    [ "${COMPREPLY[*]}" = --corners ]
    _libpoly poly-l2 = --holes
    [ "${COMPREPLY[*]}" = 'estimate fill reject' ]
    COMP_CWORD=1 _libpoly poly-generate spir poly-generate
    [ "${COMPREPLY[*]}" = spiral ]
}

@test "the failure of a whole input reaches the last stage" {
    echo "$L" >l.wkt
    printf '{"type":"FeatureCollection","features":[{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]},' >cut.json
    : >empty
    for first in "${FILTERS[@]}" 'poly-beer --keep'; do
        for bad in missing cut.json empty; do
            try 1 bash -c "$first l.wkt $bad 2>/dev/null | poly-beer --csv"
            said 'shape -: rejected upstream'
        done
    done
    try 1 bash -c 'poly-vispairs --points missing l.wkt 2>/dev/null | poly-vispairs'
    said 'cannot open'
}

@test "OMP_NUM_THREADS sets the default number of threads, and --jobs overrides it" {
    poly-generate coast 2000 >shape
    while read -r expected variable option; do
        rm -f in out && mkfifo in out
        OMP_NUM_THREADS=$variable poly-beer ${option:+"$option"} <in >out &
        exec 5>in 6<out
        cat shape >&5
        read -r -t 20 -u 6 _
        threads=$(find "/proc/$!/task" -mindepth 1 -maxdepth 1 | wc -l)
        exec 5>&- 6<&-
        wait $!
        [ "$expected" -eq 1 ] || [ "$threads" -gt 1 ] || skip "built without OpenMP"
        [ "$threads" -eq "$expected" ]
    done <<'END'
1 1
2 1 --jobs=2
3 3
END
}
