#!/usr/bin/env bats
# DXF drawings and rooms. A drawing is written here as words: each group code, and then its value.
load helpers

DISC=0.905414787367226799 # the mean distance in a disc of radius 1, which is 128 / (45 pi)

# drawing LAYERS BLOCKS ENTITIES
drawing() {
    needs_gdal
    tr -s ' ' '\n' >plan.dxf <<<"0 SECTION 2 HEADER 9 \$ACADVER 1 AC1024 9 \$DWGCODEPAGE 3 ANSI_1252 0 ENDSEC
0 SECTION 2 TABLES 0 TABLE 2 LAYER $1 0 ENDTAB 0 ENDSEC 0 SECTION 2 BLOCKS $2 0 ENDSEC 0 SECTION 2 ENTITIES $3 0 ENDSEC 0 EOF"
}

ell() {
    echo "0 LWPOLYLINE 8 $1 90 6 70 1 10 0 20 0 10 2 20 0 10 2 20 1 10 1 20 1 10 1 20 2 10 0 20 2"
}

across() {
    echo "0 LINE 8 $1 10 0 20 0.5 11 2 21 0.5"
}

@test "paper space, dimensions, and what is hidden are no walls" {
    for extra in "$(across A) 67 1" "$(across A) 60 1" "$(across cold)" "$(across OFF)" '0 INSERT 8 OFF 2 B 10 0 20 0' \
        '0 INSERT 8 Cold 2 C 10 0 20 0' '0 DIMENSION 8 A 10 2 20 0.5 11 1 21 0.8 70 32 13 0 23 0.9 14 2 24 0.9' \
        '0 POLYLINE 8 A 67 1 66 1 0 VERTEX 8 A 10 0 20 0.5 0 VERTEX 8 A 10 2 20 0.5 0 SEQEND'; do
        drawing '0 LAYER 2 Cold 70 1 62 7 0 LAYER 2 OFF 70 0 62 -7' \
            "0 BLOCK 2 B 10 0 20 0 $(across 0) 0 ENDBLK 0 BLOCK 2 C 10 0 20 0 $(across A) 0 ENDBLK" "$extra $(ell A)"
        try 0 poly-beer --room 0.2,0.2 plan.dxf
        has beer 1 "$BEER_L"
    done
}

@test "the layers that are used are named, and several can be picked, even a hidden one" {
    drawing '0 LAYER 2 old 70 1 62 7' "0 BLOCK 2 B 10 0 20 0 $(ell Wände) $(across zone) 0 ENDBLK" "0 INSERT 8 0 2 B 10 0 20 0 $(across old)"
    try 0 poly-beer --room 0.2,0.2 plan.dxf
    said 'the layers Wände, zone as walls'
    said 'left out the layers old'
    try 0 poly-beer --room 0.2,0.2 --layer Wände plan.dxf
    has beer 1 "$BEER_L"
    try 0 poly-beer --room 0.2,0.2 --layer Wände --layer old plan.dxf
    has beer 1 1
    try 1 poly-beer --room 0.2,0.2 --layer Wände --layer doors plan.dxf
    said 'no layer is called "doors"'
}

@test "a block of over 10,000 entities is read to its end" {
    drawing '' "0 BLOCK 2 B 10 0 20 0 $(printf '0 POINT 8 A 10 9 20 %s ' {1..10001}) $(ell A) 0 ENDBLK" '0 INSERT 8 0 2 B 10 0 20 0'
    try 0 poly-beer --room 0.2,0.2 plan.dxf
    near "$(cut -d ' ' -f 3 out)" "$BEER_L"
}

@test "arcs meet their neighbours, at their ends and along them" {
    drawing '' '' '0 LWPOLYLINE 8 0 90 2 70 1 10 500003.1 20 4000004.2 42 1 10 500004.3 20 4000005.8 42 1'
    try 0 poly-l2 plan.dxf
    has l2 1 "$DISC" 1e-6
    drawing '' '' '0 ARC 8 0 10 0 20 0 40 1 50 33.3333 51 200 0 ARC 8 0 10 0 20 0 40 1.000001 50 200.0001 51 33.333'
    try 0 poly-l2 --room 0,0 plan.dxf
    has l2 1 "$DISC" 2e-6
    # A diameter, rounded to six digits, halves the disc.
    drawing '' '' '0 CIRCLE 8 0 10 0 20 0 40 1 0 LINE 8 0 10 0.540302 20 0.84147 11 -0.540302 21 -0.84147'
    poly-trapezoids --axis --room 0.5,0 plan.dxf | awk -f "$POLY_SOURCE/contrib/awk/area.awk" >out
    near "$(cut -d ' ' -f 2 out)" 1.5707963 1e-5
}

@test "the areas of a hatch are parts, and a spline gets a note" {
    drawing '' '' '0 HATCH 8 0 2 SOLID 70 1 91 2 92 3 72 0 73 1 93 3 10 0 20 0 10 1 20 0 10 0 20 1 97 0 92 3 72 0 73 1 93 3 10 5 20 0 10 6 20 0 10 5 20 1 97 0 75 0
0 SPLINE 8 0 70 8 71 2 72 6 73 3 40 0 40 0 40 0 40 1 40 1 40 1 10 -1 20 0 10 0 20 2 10 1 20 0'
    try 0 poly-beer plan.dxf
    has beer 1 0.5
    said spline
}

@test "a wall that is one line is a wall, however the room is turned and wherever it is" {
    for trial in '0 0 1e-12' '0.4 0 1e-12' '2.2 0 1e-12' '1 100 1e-11' '5 4000000 1e-6'; do
        read -r angle offset tolerance <<<"$trial"
        awk -v a="$angle" -v o="$offset" 'function at(x, y) { return sprintf("%.17g %.17g", o + x * cos(a) - y * sin(a), o + x * sin(a) + y * cos(a)) }
            BEGIN { print "POLYGON((" at(0, 0) "," at(4, 0) "," at(4, 3) "," at(0, 3) "))\nLINESTRING(" at(2, 0) "," at(2, 2) ")" >"plan"
                print at(1, 1) "\n" at(3, 1) >"points" }'
        try 0 poly-l2 --room "$(head -n 1 points | tr ' ' ,)" --points points plan
        said 'thin walls'
        has l2points 1 1.414213562373095049 "$tolerance"
    done
}

@test "curves and surfaces are read in WKT and in WKB" {
    ring='COMPOUNDCURVE((0 0,0 0),CIRCULARSTRING(0 0,1 1,2 0),CIRCULARSTRING(2 0,1.6 -0.8,0 0))'
    zero=0000000000000000
    for text in 'CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))' "MULTISURFACE(CURVEPOLYGON($ring))" \
        "010A00000001000000010800000003000000$zero${zero}0000000000000040$zero$zero$zero"; do
        try 0 poly-l2 <<<"$text"
        has l2 1 "$DISC" 1e-6
        said 'chords of 0.1 degrees'
    done
    try 0 poly-beer <<<'TIN(((0 0,2 0,2 1,0 0)),((0 0,2 1,1 1,0 0)),((0 0,1 1,1 2,0 0)),((0 0,1 2,0 2,0 0)))'
    has beer 1 "$BEER_L"
}
