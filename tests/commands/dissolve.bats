#!/usr/bin/env bats
# From pieces to shapes, and the index within a border.
load helpers

# The first two make the L, and the third fills its notch. The second meets the first at a T.
pieces() {
    printf '%s\n' key,side,people,wkt '01,A,3,"POLYGON((0 0,2 0,2 1,0 1))"' '02,A,1,"POLYGON((0 1,1 1,1 2,0 2))"' \
        '03,B,5,"POLYGON((1 1,2 1,2 2,1 2))"' >pieces.csv
}

# measured STATUS OPTION...: the messages are those of poly-dissolve.
measured() {
    try "$1" poly-dissolve "${@:2}"
    mv out stream
    poly-beer stream >out 2>/dev/null || [ "$1" -ne 0 ]
}

@test "features are united: all of them, by a column, or by plans" {
    pieces
    measured 0 pieces.csv
    [ "$(results)" = all=1 ]
    measured 0 --by side pieces.csv
    [ "$(results)" = 'A=0.88889 B=1' ]
    [ ! -s err ]
    for text in 'key,one,two\n03,x,y\n01,y,x\n02,y,y' 'plans of 2026\nKey;one;two\r\n03;x;y\r\n01;y;x\r\n02;y;y'; do
        measured 0 --plans <(printf '%b' "$text" | gzip) pieces.csv
        [ "$(results)" = 'one/x=1 one/y=0.88889 two/y=1 two/x=1' ]
    done
    for text in '01|n\n02|n\n03|s' 'BLOCKID DISTRICT\n01 n\n02 n\n03 s'; do
        measured 0 --id key --plans <(printf '%b' "$text") pieces.csv
        [ "$(results)" = 'n=0.88889 s=1' ]
        [ ! -s err ]
    done
}

@test "units are read from GeoJSON, GIS files and streams, and keep their system" {
    needs_gdal
    pieces
    for file in pieces.geojson pieces.gpkg; do
        ogr2ogr -a_srs EPSG:32632 -oo KEEP_GEOM_COLUMNS=NO "$file" pieces.csv 2>/dev/null
        measured 0 --by side --weight people "$file"
        [ "$(grep -c '^crs EPSG:32632 metre declared' stream)" -eq 2 ]
        [ "$(grep ^point stream | paste -sd,)" = 'point 0 1 0.5 3 1,point 1 0.5 1.5 1 2,point 2 1.5 1.5 5 3' ]
    done
    poly-diagonals --id key pieces.gpkg >units
    measured 0 --plans <(printf '01,n\n02,n\n03,s\n') units
    [ "$(results)" = 'n=0.88889 s=1' ]
    measured 1 pieces.gpkg <(echo "SRID=32633;$L")
    said 'EPSG:32633'
    lacks '^beer' out
}

@test "keys that do not match get messages" {
    pieces
    measured 0 --plans <(printf 'key,d\n1,n\n2.0,n\n03,NA\n77,n\n') pieces.csv
    [ "$(results)" = n=0.88889 ]
    said 'leading zeros: 1, 2.0'
    said 'have no unit, so their districts may be incomplete: 77'
    said 'have no district, and are left out: 03'
    measured 1 --plans <(printf 'key,d\n01,n\n02,w\n03,s\n01,s\n') pieces.csv
    [ "$(results)" = w=1 ]
    said 'line 5 of the plans repeats a key'
    measured 1 --plans <(printf 'zone,d\nx,1\ny,1\n') pieces.csv
    said '--id names'
    measured 1 --by zone pieces.csv
    said 'the columns are key, side'
}

@test "an invalid unit fails only its own district, and a file that is cut off fails all" {
    pieces
    echo '04,B,1,"POLYGON((2 0,4 2,4 0,2 2))"' >>pieces.csv
    measured 1 --by side pieces.csv
    [ "$(results)" = A=0.88889 ]
    said 'pieces.csv:5: shape 4: edges cross at (3 1)'
    measured 0 --by side --repair pieces.csv
    [ "$(grep -c ^beer out)" -eq 2 ]
    measured 1 --by side <(gzip <pieces.csv | head -c -9)
    lacks '^beer' out
}

@test "--minus takes shapes away, even a wall that is thinner than --gaps" {
    echo 'POLYGON((1 1,2 1,2 2,1 2))' >land
    measured 0 --minus land <<<'POLYGON((0 0,3 0,3 3,0 3))'
    has beer all "$BEER_FRAME"
    measured 0 --gaps 0.1 --minus land --minus <(echo 'POLYGON((0 1,1 1,1 1.01,0 1.01))') <<<"$L"
    has beer all "$(bc -l <<<'(2 ^ 2 + 0.99 ^ 2) / 2.99 ^ 2')"
    measured 1 --minus land land
    said 'leaves nothing'
}

@test "cracks and overlaps get notes, and the advice closes the cracks" {
    printf '%s\n' d,wkt 'a,"POLYGON((0 0,1 0,1 1,0 1))"' 'a,"POLYGON((1.000001 0,2 0,2 1,1.000001 1))"' 'b,"POLYGON((0 0.9,1 0.9,1 2,0 2))"' >units.csv
    measured 0 --by d units.csv
    has beer a 0.5 1e-9
    said '1 cracks in 1 shapes block sight and paths; the widest is 1e-06 wide'
    said 'with an area of 0.1'
    measured 0 --by d --gaps "$(sed -n 's/.*--gaps \(.*\) closes.*/\1/p' err)" units.csv
    [ "$(results)" = 'a=1 b=1' ]
    lacks 'block sight' err
}

@test "a crack is warned of although another district covers it" {
    printf '%s\n' d,wkt 'a,"POLYGON((0 0,1 0,1 1,0 1))"' 'a,"POLYGON((1.00001 0,2 0,2 1,1.00001 1))"' \
        'b,"POLYGON((0.9 0,1.1 0,1.1 1,0.9 1))"' >units.csv
    measured 0 --by d units.csv
    said '1 cracks in 1 shapes block sight'
}

@test "a crack that ends at a very short wall is closed" {
    measured 0 --gaps 0.1 <<<'POLYGON((0 0,2 0,2 1,0.5 1,0.5 1.000001,0.5 1.000002,1 1.000002,1 2,0 2))'
    has beer all "$BEER_L" 1e-5
}

@test "a ring may touch another at all its corners, and a hole that touches its shell from outside is land" {
    try 0 poly-beer <<<'MULTIPOLYGON(((0 0,3 0,3 2,2 2,2 1,1 1,1 2,0 2)),((1 2,1.5 1,2 2)))'
    has beer 1 "$(bc -l <<<"(25 * $BEER_U + 0.25) / 5.5 ^ 2")"
    try 0 poly-beer --repair <<<'POLYGON((0 0,3 0,3 1,0 1),(3 1,4 1,4 2,3 2))'
    has beer 1 0.625
}

@test "districts whose names are too long to tell apart are rejected" {
    printf 'd,wkt\n%05000d,"%s"\n%05000d,"%s"\n' 1 "$SQUARE" 2 "$L" >long.csv
    measured 1 --by d long.csv
    lacks '^beer' out
}

@test "a border's tolerance is local to the shape, and to the stretch that sticks out" {
    try 1 poly-beer --grid 1 --within <(echo "MULTIPOLYGON(${L#POLYGON},((1e6 0,1e6 1,999999 0)))") <<<'POLYGON((0 0,2 0,2 2,0 2))'
    said 'leaves the border at (2 2)'
    # The way under the island is shorter than the way over it by about 1, and the shape sticks out by 1.
    echo 'POLYGON((0 0,90000 0,90000 90000,0 90000),(40000 40000,40010 40000,40010 40010,40000 40010))' >state
    printf '39999 40004\n40011 40004.9\n' >two
    try 0 poly-beer --points two --within state <<<'POLYGON((-1 40002,40000 40002,40000 40010,40010 40010,40010 40002,50000 40002,50000 60000,0 60000))'
    has beerwithin 1 0.5
    said 'by up to 1, at (-1 40002)'
}

@test "at UTM offsets, a path may not bend round the shape's own hole where that touches the border" {
    utm() { awk '{ for (i = 1; i <= NF; i++) if ($i ~ /^[0-9]/) $i = sprintf("%.4f", $i + (n++ % 2 ? 4649776 : 500000)) } 1'; }
    utm <<<'POLYGON(( 0 0 , 30 0 , 30 30 , 0 30 ),( 8 16 , 16 16 , 16 24 , 8 24 ))' >state
    utm <<<'POLYGON(( 0 0 , 30 0 , 30 30 , 0 30 ),( 8 16 , 16 16 , 16 24 , 8 24 ),( 16 16 , 16 9 , 24 9 ))' >district
    try 0 poly-beer --points <(printf '20.001 20\n4 4\n' | utm) --within state district
    has beerwithin 1 0.5
}

@test "a district is not blamed for the border's corner, even if that was drawn twice" {
    printf '2 0.5\n0.5 2\n' >ends
    echo "$L" >ell
    for trial in "1|$L" '0.5|POLYGON((0 0,2 0,2 2,0 2))' '1|POLYGON((0 0,2 0,2 1,1.000001 1.000001,1 2,0 1.999999))' \
        '1|POLYGON((0 0,2 0,2 1,0.999999 0.999999,1 2,0 2))' '1|POLYGON((0 0,9 0,9 9,0 9),(1 1,8 1,1 8))' \
        '0.5|POLYGON((0 0,9 0,9 9,0 9),(1 1,1.1 1,1 1.1))'; do
        try 0 poly-beer --points ends --within <(echo "${trial#*|}") ell
        [ "$(cat out)" = "beerwithin 1 ${trial%%|*} 2 2" ]
    done
}

@test "--within refuses a shape that leaves the border, another system, and a shape with no points" {
    echo "$L" >ell
    for trial in '(2 2)|POLYGON((0 0,2 0,2 2))' '(1.5 1.5)|POLYGON((0 0,2 1,1 2))' '(1.5 1.5)|POLYGON((1 1,2 1,1 2))'; do
        try 1 poly-beer --grid 0.25 --within ell <<<"${trial#*|}"
        said "the shape leaves the border at ${trial%%|*}"
    done
    try 1 poly-beer --grid 0.5 --within <(echo "$FRAME") <<<'POLYGON((0 0,3 0,3 3,0 3))'
    said 'leaves the border at (1'
    try 1 poly-beer --grid 0.5 --within <(echo "SRID=32632;$L") <<<"SRID=32633;$L"
    said 'poly-project --to'
    try 1 poly-beer --within ell ell
    said '--points or --grid'
    try 1 poly-beer --grid 1 --within <(cat ell ell) ell
    said 'poly-dissolve unites them'
}

@test "the wards of Providence and the districts of Rhode Island match GEOS" {
    needs_gdal
    needs_data units/providence.zip
    poly-dissolve "$POLY_DATA/units/providence.zip" >city
    poly-dissolve --by WARD --weight TOTPOP --columns x=INTPTLON10,y=INTPTLAT10 "$POLY_DATA/units/providence.zip" |
        poly-beer --within city | matches units/providence.expected.tsv beerwithin 1e-12
    poly-dissolve --by SENDIST --gaps 1e-6 "$POLY_DATA/units/rhode-island.zip" | poly-beer | matches units/rhode-island.expected.tsv beer 2e-4
}
