#!/usr/bin/env bats
# Floor plans as they are drawn, and the way to the nearest exit.
load helpers

dxf() { printf '%s\n' 0 SECTION 2 ENTITIES "$@" 0 ENDSEC 0 EOF | tr ' ' '\n'; }
outline() { echo "0 LWPOLYLINE 8 $1 90 4 70 1 10 $2 20 $3 10 $4 20 $3 10 $4 20 $5 10 $2 20 $5"; }
length() { awk '$1 == "path" { print $5 }' out; }
HALL='LINESTRING(0 0,10 0,10 6,0 6,0 0)'

@test "a slit gets a warning whose advice closes it, and a crack that leads nowhere gets none" {
    printf '4 1\n6 1\n' >ends
    for wall in 'LINESTRING(5 0.0005,5 4)' 'LINESTRING(5 0.0005,5.0000001 0.0005,5.0000001 4,5 4,5 0.0005)'; do
        printf '%s\n' "$HALL" "$wall" >walls
        try 0 poly-path --room 1,1 --points ends walls
        said 'slit that is 0.0005 wide, at (5'
        try 0 poly-path --room 1,1 --points ends --gaps "$(sed -n 's/.*--gaps \([^ ]*\) closes.*/\1/p' err)" walls
        near "$(length)" "$(bc -l <<<'2 * sqrt(10)')" 1e-7
        lacks slit err
    done
    try 0 poly-beer --room 1,1 < <(printf '%s\n' "$HALL" 'LINESTRING(5 0,5 4)' 'LINESTRING(5.0001 0,5.0001 4)')
    lacks slit err
}

@test "a gap of one unit in a sketch is no rounding, and --gaps leaves a shallow niche" {
    try 1 poly-beer --room 2,3 <<<'LINESTRING(4 4,0 8,-4 4,0 0,3 3)'
    said 'leak through a gap of 1.41'
    try 0 poly-l2 --room 1,1 --gaps 2 --source 4.5,-1 <<<'LINESTRING(0 0,4 0,4 -1,5 -1,5 0,10 0,10 6,0 6,0 0)'
    try 1 poly-l2 --room 1,1 --gaps 2 --source 4.5,-1 <<<'LINESTRING(0 0,4 0,4 -2,5 -2,5 0,10 0,10 6,0 6,0 0)'
}

@test "walls of one line are as thin where they meet as elsewhere" {
    printf '%s\n' 'LINESTRING(0 0,6 8,-2 14,-8 6,0 0)' 'LINESTRING(3.6 4.8,-2.8 9.6)' 'LINESTRING(-1.2 8.4,0 10)' >walls
    try 0 poly-path --room -0.2,1.4 --points <(printf -- '-3 8.5\n-1.8 10.1\n') walls
    near "$(length)" "$(bc -l <<<'sqrt(5)')" 1e-11
}

@test "the picture of walls that leak marks the gap" {
    printf '%s\n' 'LINESTRING(5 0,10 0,10 6,0 6,0 0,4 0)' 'LINESTRING(7 3,7 5.9999999)' >walls
    try 1 poly-svg --room 1,1 walls
    said 'from (4 0) to (5 0)'
    grep -q 'class="fault".* cx="139.6"' out
    poly-beer --keep --room 1,1 walls 2>err >stream || true
    try 1 poly-svg stream
    grep -q 'class="fault".* cx="139.6"' out
}

@test "--arcs sets the chords, and is named where they are very many" {
    try 0 poly-triangulate --arcs 30 <<<'CURVEPOLYGON(CIRCULARSTRING(1 0,-1 0,1 0))'
    grep -q '^shape 1 12 ' out
    needs_gdal
    dxf "$(outline W 0 0 20 4)" "0 CIRCLE 8 W 10 "{2,5,8,11,14,17}" 20 2 40 0.5" '0 LWPOLYLINE 8 W 90 2 70 0 43 0.2 10 19 20 0 10 19 20 1' >hall.dxf
    try 0 poly-dissolve --room 1,1 hall.dxf
    said '--arcs with a longer step'
    said 'have a width, of up to 0.2'
    try 0 poly-dissolve --room 1,1 --arcs 10 hall.dxf
    [ "$(grep -c '^ring .* hole 36$' out)" -eq 6 ]
    lacks 'longer step' err
}

@test "the exits of a drawing are chosen by layer, and walls and labels are none" {
    needs_gdal
    dxf "$(outline W 0 0 10 2)" '0 POINT 8 EXITS 10 0 20 1' '0 POINT 8 LAMPS 10 5 20 1' '0 TEXT 8 EXITS 10 9 20 1 40 0.2 1 Passage' >plan.dxf
    try 0 poly-path --nearest --room 1,1 --layer W --layer EXITS --sources plan.dxf plan.dxf
    near "$(length)" "$(bc -l <<<'sqrt(101)')"
    dxf "$(outline W 0 0 10 2)" "$(outline EXITS 0 0.5 2 1.5)" >plan.dxf
    try 1 poly-l2 --room 5,1 --layer W --layer EXITS --sources plan.dxf plan.dxf
    said 'cannot be told from walls'
    try 0 poly-path --nearest --sources plan.dxf --layer EXITS < <(poly-dissolve --room 5,1 --layer W plan.dxf)
    near "$(length)" "$(bc -l <<<'sqrt(82)')"
    said 'each is taken as one point'
    try 1 poly-l2 --sources <(echo 'LINESTRING(0 0,0 2)') <<<"$U"
    said 'a line is not taken for one'
}

@test "the ways to the nearest exit keep the results before them, and name the exits" {
    printf 'name,x,y\nwest <door>,0,2\nsouth,3,0\n' >exits.csv
    printf 'name,x,y\ndesk,0.5,1.5\nsofa,2.5,1.5\nisland,9,0.5\n' >seats.csv
    echo 'MULTIPOLYGON(((0 0,3 0,3 2,2 2,2 1,1 1,1 2,0 2)),((8 0,10 0,10 2)))' | poly-l2 --sources exits.csv --keep >stream
    try 1 poly-path --nearest --points seats.csv --csv stream
    [ "$(cut -d, -f2-5 out | sed 1d | xargs)" = '0,0,desk,west <door> 1,1,sofa,south ,,island,' ]
    try 1 poly-path --nearest --points seats.csv stream
    grep -q '^l2from' out
    poly-path --nearest --keep stream >both
    near "$(awk '$1 == "path" && $3 == -1 { print $5 }' both)" "$(awk '$1 == "l2from" { print $4 }' both)"
    poly-svg both >picture.svg
    grep -q '>west &lt;door&gt;<' picture.svg
    grep -q 'class="boundary"' picture.svg
    try 0 poly-l2 --source 0,0 both
    lacks '^path' out
}

@test "the table of sources has a row for each, even for one" {
    try 0 poly-l2 --source 0,0 --source 3,0 --csv=sources <<<"$U"
    [ "$(cut -d, -f1-5 out | xargs)" = 'id,index,name,x,y 1,0,,0,0 1,1,,3,0' ]
    near "$(sed -n 2p out | cut -d, -f6)" 0.5
    try 0 poly-l2 --source 0,0 --csv=sources <<<"$SQUARE"
    near "$(sed -n 2p out | cut -d, -f7)" "$(bc -l <<<'(sqrt(2) + l(1 + sqrt(2))) / 3')"
    try 1 poly-l2 --csv=sources <<<"$U"
    said 'no sources'
    try 2 poly-beer --csv=sources <<<"$U"
}

@test "no path passes where walls cross, or where a line ends on a corner" {
    printf '4 1\n6 1\n' >ends
    # Three lines enclose a small triangle; and then three pass through one point.
    for third in 'LINESTRING(4.5 2.4,5.5 3.7)' 'LINESTRING(4.7 2.9,5.6 3.2)'; do
        printf '%s\n' "$HALL" 'LINESTRING(5 0,5 5)' 'LINESTRING(4.5 3,5.5 3)' "$third" >walls
        try 0 poly-path --room 1,1 --points ends walls
        near "$(length)" "$(bc -l <<<'2 * sqrt(17)')" 0.05
        lacks 'slit\|touch' err
    done
    printf '%s\n' "$HALL" 'LINESTRING(5 0,5 2)' 'LINESTRING(5 2,6 3,5 4,4 3,5 2)' >walls
    try 0 poly-path --room 1,1 --points ends walls
    near "$(length)" "$(bc -l <<<'4 + 2 * sqrt(2)')" 1e-11
}

@test "--gaps closes a corner that touches a wall" {
    printf '4 0.5\n6 0.5\n' >ends
    printf '%s\n' "$HALL" 'LINESTRING(5 0,6 2,5 4,4 2,5 0)' >walls
    try 0 poly-path --room 1,1 --points ends walls
    near "$(length)" "$(bc -l <<<'sqrt(5)')" 1e-12
    try 0 poly-path --room 1,1 --gaps 0.01 --points ends walls
    near "$(length)" "$(bc -l <<<'3 + 2 * sqrt(5)')" 1e-11
}

@test "a round column that touches a wall leaves no gap, whatever its chords" {
    printf '3 0.1\n7 0.1\n' >ends
    dxf "$(outline walls 0 0 10 6)" 0 CIRCLE 8 walls 10 5 20 2 40 2 >plan.dxf
    for step in 0.1 2 4 8; do
        try 0 poly-path --room 1,1 --arcs "$step" --points ends plan.dxf
        near "$(length)" "$(bc -l <<<'3.8 + 8 * a(1)')" 0.01
    done
}

@test "a slit between the ends of thick walls is found at a UTM offset" {
    printf '%s\n' "$HALL" 'LINESTRING(5 -0.1,5.2 -0.1,5.2 2,5 2,5 -0.1)' \
        'LINESTRING(5 2.0001,5.2 2.0001,5.2 4,5 4,5 2.0001)' >plain
    for degrees in $(seq 7 14 180); do
        awk -F '[(),]' -v a="$degrees" 'function place(x, y, between) {
                return sprintf("%.6f%s%.6f", 500000.3 + c * x - s * y, between, 5400000.7 + s * x + c * y) }
            BEGIN { c = cos(a / 57.3); s = sin(a / 57.3); print place(1, 1, ",") >"room" }
            { printf "LINESTRING("
              for (i = 2; i < NF; i++) { split($i, p, " "); printf "%s%s", place(p[1], p[2], " "), i < NF - 1 ? "," : ")\n" } }' plain >walls
        try 0 poly-beer --room "$(cat room)" walls
        said 'slit that is'
    done
}

@test "a layer that gives no sources gets a note" {
    dxf "$(outline walls 0 0 10 6)" "$(outline door 8 1 9 2)" 0 POINT 8 exit 10 1 20 1 >plan.dxf
    try 0 poly-l2 --room 1,1 --layer walls --layer door --layer exit --sources plan.dxf plan.dxf
    said '"door" has no points, so it is taken as walls'
    try 0 poly-l2 --layer dor --sources plan.dxf <<<'POLYGON((0 0,10 0,10 6,0 6))'
    said 'plan.dxf: warning: it has no layer "dor"'
}
