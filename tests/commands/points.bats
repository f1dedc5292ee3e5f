#!/usr/bin/env bats
# The measures over weighted points, and how points come and go.
load helpers

# In the L, a and b do not see each other, and their path of length 2 bends at (1 1).
stations() {
    echo "$L" >ell
    printf '%s\n' name,x,y,people 'a a,2,1,1' '=b,1,2,3' ',0,0,0' >points.csv
}

@test "the three means over weighted points have their values worked out by hand" {
    stations
    poly-beer --points points.csv --weight people --keep ell | poly-l1 --keep | poly-l2 >out
    diff out <(printf '%s\n' 'beerpoints 1 0.625 3 4' 'l1points 1 0.75 3 4 1' 'l2points 1 0.75 3 4 1')
    try 0 poly-l1 --points points.csv --each --pairs ell
    [ ! -s err ]
    [ "$(grep ^l1pair out | cut -d ' ' -f 3- | paste -sd,)" = '0 1 2,0 2 3,1 2 3' ]
    [ "$(grep ^l1each out | cut -d ' ' -f 3,4,5,7 | paste -sd,)" = '0 2 1 a%20a,1 1 2 =b,2 0 0 -' ]
    has l1points 1 "$(bc -l <<<'16 / 9')"
}

@test "means are over the pairs in one part, and exact around holes" {
    printf '0 1.5\n3 1.5\n5 0\n' >points
    echo 'MULTIPOLYGON(((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2)),((5 0,6 0,6 1)))' >shape
    try 0 poly-l2 --points points --pairs shape
    said 'left out 2 of 3 pairs, which have no path'
    [ "$(grep -c ^l2pair out)" -eq 1 ]
    has l2points 1 "$(bc -l <<<'2 * (1 + sqrt(5)) / 5')"
    near "$(awk '/points/ { print $6 }' out)" "$(bc -l <<<'5 / 9')"
    try 0 poly-l2 --points points --holes=fill shape
    has l2points 1 1.2
    try 1 poly-l1 --points points --holes=reject shape
    printf 'x y w\n0 0 1\n5 0 0\n' >points
    try 0 poly-l1 --points points --weight w --each shape
    [ "$(grep -c ^l1each out)" -eq 1 ]
    said 'no weight in their part'
}

@test "tables of shapes, points and pairs have names as plain text" {
    stations
    poly-beer --points points.csv --weight people --each --keep ell | poly-l1 --csv=points >out
    diff out - <<'END'
id,index,name,x,y,weight,beereach,l1each
1,0,a a,2,1,1,0.25,1.5
1,1,'=b,1,2,3,0.75,0.5
1,2,,0,0,0,1,3
END
    poly-l1 --points points.csv --pairs --keep ell | poly-l2 --csv=pairs | sed 2q >out
    diff out <(printf '%s\n' id,i,j,name_i,name_j,l1pair,l2pair "1,0,1,a a,'=b,2,2")
    poly-vispairs --keep ell | poly-beer --points points.csv --weight people --csv >out
    diff out <(printf '%s\n' id,beerpoints,vispairs,points,weight,beerpoints_points 1,0.625,12,6,4,3)
    poly-beer --grid 1 --keep ell | poly-l2 | poly-l2 --csv >out
    [ "$(sed 1q out)" = id,beerpoints,l2points,connected,points,weight ]
}

@test "weights and names are read from each format that has them" {
    stations
    printf 'wkt\tid\tpeople\nPOINT(2 1)\ta\t1\nPOINT(1 2)\tb\t3\n' >geometry.tsv
    printf 'People;GEOID;x;y\n0,25;a;2,0;1\n0,750;b;1;2\n' >commas.csv
    printf 'a 2 1 1e-300\nb 1 2 3e-300\n' >bare
    printf '{"type":"Feature","properties":{"people":%s,"name":"%s"},"geometry":{"type":"Point","coordinates":[%s]}}\n' 1 a 2,1 '"3"' b 1,2 >sequence.json
    files=(geometry.tsv commas.csv sequence.json bare)
    if grep -q '^#define GDAL_LIBRARY' "$POLY_BUILD/config.h"; then
        for kind in gpkg shp; do ogr2ogr -oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO "points.$kind" geometry.tsv; done
        files+=(points.gpkg points.shp)
        try 1 poly-beer --points points.gpkg --weight id ell
        said 'feature 1 of layer geometry: the weight "a" is no number'
    fi
    for file in "${files[@]}"; do
        try 0 poly-beer --points "$file" --weight "$([ "$file" = bare ] && echo 4 || echo people)" --each ell
        has beerpoints 1 0.625
        [ "$(awk '/each/ { print $7 }' out | xargs)" = 'a b' ]
    done
    printf 'wkt,w\n"MULTIPOINT(2 1,1 2)",6\n' >several.csv
    try 0 poly-beer --points several.csv --weight w ell
    said 'shared the weight'
    [ "$(cat out)" = 'beerpoints 1 0.5 2 6' ]
}

@test "a weight that is negative, missing, ambiguous or no number names its line" {
    stations
    for weight in -1 '' many NaN inf '"1,201"' '1 20'; do
        printf 'x,y,w\n0,0,1\n1,1,%s\n' "$weight" >bad.csv
        try 1 poly-l2 --points bad.csv --weight w ell
        said 'bad.csv:3: the'
        said weight
        lacks '^l2' out
    done
    printf 'x;y;w\n0,5;0;1.200\n' >bad.csv
    try 1 poly-beer --points bad.csv --weight w ell
    said 'decimals or thousands'
    for weight in -1 null '"x"'; do
        printf '{"type":"Feature","properties":{"w":%s},"geometry":{"type":"Point","coordinates":[0,0]}}\n' 1 "$weight" >bad.json
        try 1 poly-beer --points bad.json --weight w ell
        said 'bad.json:2: the weight'
    done
    for weight in -1 '' many; do
        poly-beer --grid 1 --keep ell | sed "s/^point 0 0 0 .*/point 0 0 0 $weight/" >stream
        try 1 poly-l1 stream
        said 'stream:11: shape 1: the weight'
    done
    try 1 poly-beer --points points.csv --weight voters ell
    said 'the columns are name, x, y, people'
    try 1 poly-beer --points <(echo 'POINT(0 0)') --weight w ell
    said 'nothing but coordinates'
}

@test "one file serves many shapes, with one note, and a shape with no points or weight gets no number" {
    for i in 0 1 2 3 4 5 6 7; do printf 's%d\tPOLYGON((%d 0,%d.5 0,%d.5 1,%d 1))\n' $i $i $i $i $i; done >shapes
    { echo x y w; for i in 0 1 2 3 4 5; do echo "$i 0 1"; echo "$i 1 1"; done; echo '6 0 0'; echo '0.75 0 4'; } >points
    try 1 poly-l2 --points points --weight w --clip shapes
    [ "$(grep -c '^l2points s[0-5] 0.5 2 2 1$' out)" -eq 6 ]
    [ "$(wc -l <err)" -eq 3 ]
    said 'shape s6: the points in the shape have no weight'
    said 'shape s7: there are no points in the shape'
    said 'left out 1 of 14 points, with 25% of the weight'
    try 0 poly-vispairs --points points --clip shapes
    [ "$(wc -l <err)" -eq 1 ]
    grep -qx 'vispairs s7 0 0' out
    try 1 poly-beer --points points shapes
    said 'shape s0: points:4: the point (1 0) is outside'
}

@test "--snap moves what is within its distance, and says so once" {
    echo "$L" >ell
    printf '2.1 0.5\n1.5 1.25\n0.5 0.5\n-3 -4\n' >points
    try 1 poly-l2 --points points --snap 0.25 ell
    said 'points:4: the point (-3 -4) is outside the shape, and too far from it to snap'
    try 0 poly-beer --points points --snap 0.1 --clip --keep ell
    [ "$(grep '^point' out | cut -d ' ' -f 2-4 | paste -sd,)" = '0 2 0.5,2 0.5 0.5' ]
    said 'moved 1 of 4 points'
    try 0 poly-l1 --points points --snap 5 --keep ell
    [ "$(grep '^point' out | cut -d ' ' -f 3-4 | paste -sd,)" = '2 0.5,1.5 1,0.5 0.5,0 0' ]
    said 'moved 3 of 4 points into the shape, by at most 5'
    sed 's/^point 2 0.5/point 2 -0.5/' out >moved
    try 1 poly-l2 moved
    try 0 poly-l2 --snap 1 --each moved
    grep -q '^l2each 1 2 0 0.5 ' out
    try 0 poly-beer --points <(echo 0.95 0.5) --snap 0.1 <<<"$SQUARE POLYGON((1 0,2 0,2 1,1 1))"
    said 'in more than one shape'
}

@test "points travel through every stage, and a filter may reweight, shuffle or drop them" {
    stations
    poly-vispairs --points points.csv --weight people --keep ell >stream
    poly-triangulate stream | poly-diagonals | poly-trapezoids | poly-trapezoids --axis >staged
    diff <(grep '^point' stream) <(grep '^point' staged)
    for measure in l1 l2; do
        try 0 "poly-$measure" staged
        has "${measure}points" 1 0.75
    done
    poly-diagonals ell | poly-beer --points points.csv --weight people --keep | poly-l2 >out
    has l2points 1 0.75
    awk '$1 == "point" && $2 == 0 { $5 = 3; held = $0; next } $1 == "end" { print held } $1 != "domain"' stream | poly-l2 --pairs >out
    has l2points 1 1
    [ "$(awk '/^l2pair/ { print $3 $4 }' out | xargs)" = '01 02 12' ]
    try 1 poly-beer <(grep -v '^point' stream)
    said 'there are no points'
    try 0 poly-beer <(grep -Ev '^(point|domain)' stream)
    has beer 1 "$BEER_L"
    try 1 poly-beer <(sed 's/^point 1/point 0/' stream)
    said 'an INDEX of its own'
    try 1 poly-beer <(sed 's/^end/point 7 0 0 1\n&/' staged)
    said 'points must come before'
    sed 's/^corner 3 1 1/corner 3 3 0.5/' stream | poly-beer --repair --clip --keep 2>err | grep -q '^point 1 1 2 3 =b'
}

@test "a shape whose points fail or do not suit an option is never measured over its area instead" {
    stations
    try 1 poly-beer --points <(echo 9 9) --keep ell
    mv out failed
    try 1 poly-l2 failed
    lacks '^l2' out
    poly-beer --grid 1 --keep ell >stream
    for option in --straight --corners --partial --shard=1/2; do
        try 1 poly-l2 "$option" stream
        said 'only for area'
        try 2 poly-l2 "$option" --grid 1 ell
    done
    try 1 poly-beer --each ell
    said '--points or --grid'
    for options in '--weight w' '--snap -1' '--csv=rows' '--pairs --csv' '--each --csv=pairs' '--point-set --grid 1'; do
        # shellcheck disable=SC2086 # several words
        try 2 poly-l1 $options ell
    done
    try 2 poly-beer --grid 1 --csv=pairs ell
}

@test "poly-vispairs with its released options leaves later measures to be over area" {
    stations
    for options in --grid=1 --points=points.csv; do
        poly-vispairs "$options" --each --keep ell | poly-beer --keep >out
        has beer 1 "$BEER_L"
        lacks '^(point|domain)' out
    done
    try 0 poly-l1 --poi <<<$'0 0\n1 1'
    has l1sum 1 2
}

@test "results over points are the same bytes for any number of jobs" {
    { poly-generate coast 200; poly-generate columns 40; poly-generate rubble 60; } >shapes
    { echo x y w; poly-generate columns 40 | poly-generate points 150; poly-generate coast 200 | poly-generate points 150; } |
        awk 'NR > 1 { $3 = NR / 7 } 1' >people
    for command in 'poly-beer --each' 'poly-l1 --each --pairs' 'poly-l2 --each --pairs'; do
        for jobs in 1 3; do $command --points people --weight w --clip --snap 0.5 --jobs $jobs shapes >"$jobs" 2>&1; done
        [ "$(grep -c '^[a-z0-9]*points ' 1)" -eq 3 ]
        cmp 1 3
    done
}

@test "poly-project keeps every point inside that was, across the antimeridian too" {
    needs_proj
    echo 'POLYGON((179 -17,-179 -17,-179 -16,179 -16))' >box
    printf '%s\n' id,lon,lat a,179.3,-17 b,-179.3,-16 c,180,-16.5 d,-180,-17 e,180.7,-16 f,179.3,-15.9999 >points.csv
    try 1 poly-project --points points.csv box
    said 'points.csv:7: the point (179.3 -15.9999) is outside'
    for map in '' --to=EPSG:3460; do
        # shellcheck disable=SC2086 # it may be no word
        poly-project $map --points points.csv --clip box 2>err | poly-l2 --csv=points >out
        [ "$(cut -d , -f 3 out | xargs)" = 'name a b c d e' ]
        said 'left out 1 of 6'
    done
    poly-beer --grid 0.25 --keep <<<'POLYGON((8 47,9 47,9 48,8 48))' | poly-project 2>err | poly-l1 >out
    [ "$(cut -d ' ' -f 1,4 out)" = 'l1points 25' ]
    said 'points inside by moving them'
    poly-project --points <(printf '0 -90\n10 -80\n45 -75\n0 0\n') --clip <<<'POLYGON((0 -75,90 -75,180 -75,-90 -75))' 2>err | poly-beer >out
    [ "$(cat out)" = 'beerpoints 1 1 3 3' ]
}

@test "poly-project converts points from their own system, and snaps and lays grids in metres" {
    needs_proj
    echo 'SRID=32632;POLYGON((400000 5200000,510000 5200000,510000 5300000,400000 5300000))' >utm
    printf 'lon,lat\n9,47\n9,47.5\n12,47\n' >degrees.csv
    poly-project --points degrees.csv --clip utm 2>err | poly-l2 >out
    has l2points 1 27793.9 1e-4 # half of the meridian's arc
    poly-project utm | poly-project --points degrees.csv --clip 2>err | poly-l2 >again
    bash "$POLY_SOURCE/tests/alike" out again
    try 1 poly-l2 --points degrees.csv utm
    said 'give --points to poly-project'
    echo 'POLYGON((8 47,8.1 47,8.1 47.1,8 47.1))' >box
    printf '8 46.9995\n8.05 47.05\n' >shore
    try 1 poly-project --points shore --snap 50 box
    try 0 poly-project --points shore --snap 60 box
    said 'moved 1 of 2 points into the shape, by at most 55.6'
    poly-project --grid 250 box | poly-l2 >out
    has l2points 1 "$(poly-project box | poly-l2 | cut -d ' ' -f 3)" 0.02
}
