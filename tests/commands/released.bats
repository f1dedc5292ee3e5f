#!/usr/bin/env bats
# What each release wrote, documented and exported keeps working. Their files are in ../released.
load helpers

FIRST=$POLY_SOURCE/tests/released/1.0.0 SECOND=$POLY_SOURCE/tests/released/1.1.0
THIRD=$POLY_SOURCE/tests/released/1.2.0

@test "the examples in each release's manual print what they showed" {
    POLY_ANY_MESSAGES=1 bash "$POLY_SOURCE/tests/examples" {"$FIRST","$SECOND","$THIRD"}/examples.md
}

@test "programs that call each released function build, and get the values that they got" {
    compile "$FIRST/program.c"
    ./program
    for release in "$SECOND" "$THIRD"; do
        cp "$release/program.c" again.c
        for source in "$release/program.c" again.c; do # with that release's header, and with today's
            compile "$source"
            ./program >out
            bash "$POLY_SOURCE/tests/alike" "$release/program.out" out
        done
    done
}

@test "the kinds of record that 1.2.0 added pass through a stage, and are worked out the same again" {
    [ "$(cut -d ' ' -f 1 "$THIRD"/*.poly | sort -u | grep -cxE 'source|beerwithin|l2(from|source|near)|(no)?path')" -eq 7 ]
    for stream in "$THIRD"/{area,points}.poly; do
        diff <(poly-triangulate "$stream" | grep -v ^triangle) "$stream"
    done
    grep -v ^l2 "$THIRD/area.poly" | poly-l2 --keep >again
    bash "$POLY_SOURCE/tests/alike" "$THIRD/area.poly" again
    grep -vE '^(beer|l2|path|nopath)' "$THIRD/points.poly" | poly-beer --within "$THIRD/area.poly" --keep |
        poly-l2 --each --keep >again
    try 1 poly-path --keep again
    bash "$POLY_SOURCE/tests/alike" "$THIRD/points.poly" out
    try 1 poly-l2 --csv=points "$THIRD/points.poly"
    bash "$POLY_SOURCE/tests/alike" "$THIRD/points.csv" out
}

@test "the kinds of record that 1.1.0 added pass through a stage, and are worked out the same again" {
    [ "$(cut -d ' ' -f 1 "$SECOND"/*.poly | sort -u | grep -cxE 'crs|domain|point|faulty|l2straight|beercorner|(beer|l1|l2)(points|each)|l[12]pair')" -eq 14 ]
    try 1 poly-triangulate "$SECOND/area.poly"
    diff <(grep -v ^triangle out) "$SECOND/area.poly"
    try 0 poly-triangulate "$SECOND/points.poly"
    diff <(grep -v ^triangle out) "$SECOND/points.poly"
    grep -vE '^(beer|l1|l2)' "$SECOND/points.poly" | poly-beer --each --keep | poly-l1 --each --pairs --keep |
        poly-l2 --each --pairs --keep >again
    bash "$POLY_SOURCE/tests/alike" "$SECOND/points.poly" again
    grep -vE '^(beer|l2)' "$SECOND/area.poly" >bare
    try 1 bash -c 'poly-beer --corners --keep bare | poly-l2 --straight --keep'
    bash "$POLY_SOURCE/tests/alike" "$SECOND/area.poly" out
    for rows in shapes points pairs; do
        poly-l2 --csv=$rows "$SECOND/points.poly" >table
        bash "$POLY_SOURCE/tests/alike" "$SECOND/$rows.csv" table
    done
}

@test "an option's abbreviations keep the meaning that they had in the first release that had them" {
    echo "$U" >u.wkt
    printf 'x,y,w\n0,0,1\n3,0,3\n' >p.csv
    while IFS=: read -r short long; do
        diff <(bash -c "$short u.wkt" 2>&1) <(bash -c "$long u.wkt" 2>&1)
    done <<'END'
poly-l1 --c:poly-l1 --csv
poly-beer --p --r:poly-beer --partial --repair
poly-l2 --cor:poly-l2 --corners
poly-vispairs --p p.csv --e --cl:poly-vispairs --points p.csv --each --clip
poly-beer --po p.csv --w w --sn 1:poly-beer --points p.csv --weight w --snap 1
poly-l2 --st:poly-l2 --straight
poly-l2 --pi closed:poly-l2 --pinches closed
poly-dissolve --g 1 --m u.wkt:poly-dissolve --gaps 1 --minus u.wkt
END
    try 2 poly-l2 --s 1 u.wkt
    said ambiguous
}

@test "the streams of 1.0.0 have every kind of record, and pass through a stage unchanged" {
    [ "$(cut -d ' ' -f 1 "$FIRST"/*.poly | sort -u | xargs)" = \
        'beer corner diagonal end error l1 l1sum l2 l2corner l2visible partial poly ring rotating sees shape trapezoid triangle vispairs' ]
    cat "$FIRST"/{shapes,results}.poly >both
    for command in poly-triangulate poly-diagonals poly-trapezoids 'poly-trapezoids --axis'; do
        try 1 bash -c "$command both"
        cmp out both
        [ "$(grep -cv 'rejected upstream\|results but no shapes' err)" -eq 0 ]
    done
    try 1 poly-beer "$FIRST/abandoned.poly"
    diff out <(grep ^error "$FIRST/abandoned.poly")
}

@test "the measures of a released stream are those that it holds" {
    for kind in beer l1 l2 vispairs; do
        grep -v "^$kind " "$FIRST/shapes.poly" >without
        try 1 "poly-$kind" without
        grep "^$kind " "$FIRST/shapes.poly" >saved
        [ "$(wc -l <saved)" -ge 2 ]
        while read -r _ id value error _; do
            has "$kind" "$id" "$value" "$([ "$kind" = vispairs ] || [ "$error" = 0 ] && echo 1e-13 || echo 3e-3)"
        done <saved
    done
}

@test "each release's shards still merge" {
    for release in "$FIRST" "$SECOND" "$THIRD"; do
        try 0 poly-beer "$release/beer.shards"
        has beer square 1
        has beer frame "$BEER_FRAME"
        has beer U "$BEER_U"
        try 0 poly-l2 "$release/l2.shards"
        has l2 U "$L2_U"
        has l2 frame 1.7080 3e-3
    done
}

@test "old and new shards together give the right sum or none" {
    printf '%s\t%s\n' square "$SQUARE" frame "$FRAME" U "$U" >in
    for shards in {"$FIRST","$SECOND","$THIRD"}/{beer,l2}.shards; do
        kind=$(basename "$shards" .shards)
        "poly-$kind" "$shards" >expected 2>/dev/null
        { awk '$4 != 2' "$shards"; "poly-$kind" --shard 2/3 in; } | "poly-$kind" >out 2>err || said foreign
        [ "$shards" != "$FIRST/beer.shards" ] || lacks ^beer out # the index is shared out by corners, and was by edges
        while read -r _ id value error _; do
            grep -q "^error $id " out || has "$kind" "$id" "$value" "$([ "$error" = 0 ] && echo 1e-13 || echo 3e-3)"
        done <expected
    done
}
