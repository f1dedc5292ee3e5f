#!/usr/bin/env bats
# What release 1.0.0 wrote, documented and exported keeps working. Its files are in ../released.
load helpers

RELEASED=$POLY_SOURCE/tests/released

@test "the release's manual examples print what they showed" {
    needs_proj
    bash "$POLY_SOURCE/tests/examples" "$RELEASED/examples.md"
}

@test "a program that calls each released function builds and runs" {
    compile "$RELEASED/program.c"
    ./program
}

@test "the released streams have every kind of record, and pass through a stage unchanged" {
    [ "$(cut -d ' ' -f 1 "$RELEASED"/*.poly | sort -u | xargs)" = \
        'beer corner diagonal end error l1 l1sum l2 l2corner l2visible partial poly ring rotating sees shape trapezoid triangle vispairs' ]
    cat "$RELEASED"/{shapes,results}.poly >both
    for command in poly-triangulate poly-diagonals poly-trapezoids 'poly-trapezoids --axis'; do
        try 1 bash -c "$command both"
        cmp out both
        [ "$(grep -cv 'rejected upstream\|results but no shapes' err)" -eq 0 ]
    done
    try 1 poly-beer "$RELEASED/abandoned.poly"
    diff out <(grep ^error "$RELEASED/abandoned.poly")
}

@test "the measures of a released stream are those that it holds" {
    for kind in beer l1 l2 vispairs; do
        grep -v "^$kind " "$RELEASED/shapes.poly" >without
        try 1 "poly-$kind" without
        grep "^$kind " "$RELEASED/shapes.poly" >saved
        [ "$(wc -l <saved)" -ge 2 ]
        while read -r _ id value error _; do
            has "$kind" "$id" "$value" "$([ "$kind" = vispairs ] || [ "$error" = 0 ] && echo 1e-13 || echo 3e-3)"
        done <saved
    done
}

@test "the release's shards still merge" {
    try 0 poly-beer "$RELEASED/beer.shards"
    has beer square 1
    has beer frame "$BEER_FRAME"
    has beer U "$BEER_U"
    try 0 poly-l2 "$RELEASED/l2.shards"
    has l2 U "$L2_U"
    has l2 frame 1.7080 3e-3
}

@test "old and new shards together give the right sum or none" {
    printf '%s\t%s\n' square "$SQUARE" frame "$FRAME" U "$U" >in
    for kind in beer l2; do
        "poly-$kind" "$RELEASED/$kind.shards" >expected 2>/dev/null
        { awk '$4 != 2' "$RELEASED/$kind.shards"; "poly-$kind" --shard 2/3 in; } | "poly-$kind" >out 2>err || said foreign
        [ "$kind" = l2 ] || lacks ^beer out # the index is shared out by corners, and was by edges
        while read -r _ id value error _; do
            grep -q "^error $id " out || has "$kind" "$id" "$value" "$([ "$error" = 0 ] && echo 1e-13 || echo 3e-3)"
        done <expected
    done
}
