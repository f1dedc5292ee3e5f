#!/usr/bin/env bats
# A result stays only while it is true, and an option that can do nothing says so.
load helpers

two_files() {
    echo "$L" >ell
    printf 'name,x,y,w\na,2,1,1\nb,1,2,3\n' >first.csv
    printf 'name,x,y\nc,0,0\nd,1,0\n' >second.csv
}

@test "results go, with a note, when the points or their weights are replaced" {
    two_files
    poly-l1 --points first.csv --pairs --keep ell >stream
    try 0 poly-l2 --points second.csv --csv=pairs stream
    said 'they were for other points'
    diff out <(printf '%s\n' id,i,j,name_i,name_j,l2pair 1,0,1,c,d,1)
    try 0 poly-l2 --points first.csv --weight w stream
    said 'they were for other weights'
    lacks '^l1points' out
    try 0 poly-l2 --points first.csv stream
    [ ! -s err ]
    has l1points 1 1
}

@test "results go when awk has changed the weights, but a result over area stays" {
    two_files
    poly-beer --keep ell | poly-l1 --points first.csv --keep | awk '$1 == "point" { $5 += $2 } 1' >stream
    try 0 poly-l2 stream
    lacks '^l1points' out
    has beer 1 "$BEER_L"
}

@test "results go when the shape is mapped" {
    needs_proj
    poly-l2 --keep <<<"$L" >stream
    try 0 poly-project stream
    said 'dropped the earlier results of l2'
    lacks '^l2' out
}

@test "an option that can have no effect gets a note" {
    two_files
    while read -r option command; do
        # shellcheck disable=SC2086 # a command and its options
        try 0 $command ell
        said "--$option has no effect"
    done <<'END'
clip poly-beer --clip
snap poly-l2 --grid 0.5 --snap 1
seed poly-beer --seed 3
tolerance poly-l1 --points first.csv --tolerance 0.1
END
}

@test "points in another system are refused, though its unit is the same" {
    try 1 poly-l2 --points <(echo 'SRID=32633;POINT(0.5 0.5)') <<<"SRID=32632;$L"
    said 'EPSG:32633'
    lacks '^l2' out
}

@test "repair keeps a ring that is mostly inside another as an obstacle" {
    try 0 poly-l2 --repair --pairs --points <(printf '1 1\n1 4\n') <<<'[[[0,0],[6,0],[6,6],[0,6]],[[-1,2],[5,2],[5,3],[-1,3]]]'
    said 'as a hole'
    near "$(awk '$1 == "l2pair" { print $5 }' out)" "$(bc -l <<<'1 + 2 * sqrt(17)')"
}
