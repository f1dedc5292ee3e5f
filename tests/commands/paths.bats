#!/usr/bin/env bats
# Sources, routes and pinches.
load helpers

BAY='POLYGON((0 0,3 0,3 2,2 2,2 1,1 1,1 2,0 2))'
RING='POLYGON((0 0,3 0,3 3,0 3),(1 1,1 2,2 2,2 1))'
TWINS='MULTIPOLYGON(((0 0,1 0,1 1,0 1)),((2 0,5 0,5 1,2 1)))'
# A diamond that touches the floor; and one that touches the ceiling too.
PINCH='POLYGON((0 0,4 0,4 4,0 4),(2 0,3 1,2 2,1 1))'
DAM='POLYGON((0 0,4 0,4 2,0 2),(2 0,3 1,2 2,1 1))'
CORNER_MEAN=0.76519571646421269 # from a corner of the unit square: (sqrt 2 + asinh 1) / 3

# field KIND N: of the records in the file `out`.
field() { awk -v kind="$1" -v n="$2" '$1 == kind { print $n }' out | paste -sd ' '; }

@test "sources share the area, and a part with no source is left out with a note" {
    printf 'name,x,y\nfront door,0,0\n' >doors.csv
    try 0 poly-l2 --sources doors.csv --source 2,2 --source 0,2 --source 2,0 <<<'POLYGON((0 0,2 0,2 2,0 2))'
    near "$(field l2from 3)" $CORNER_MEAN
    [ "$(field l2source 3) $(field l2source 7)" = '0 1 2 3 front%20door - - -' ]
    near "$(field l2from 4)" 1.4142135623730951
    try 0 poly-l2 --source 0,0 --csv <<<"$TWINS"
    said '75% of the area is in parts with no source'
    [ "$(head -n 1 out)" = id,l2from,l2from_farthest,l2from_x,l2from_y,l2from_reached ]
    [ "$(tail -n 1 out | cut -d, -f 4-)" = 1,1,0.25 ]
}

@test "over points, each has its nearest source, and the mean follows the weights" {
    printf 'name,x,y,w\na,0,0,1\nb,3,1,3\nc,1.5,0,0\n' >people.csv
    try 0 poly-l2 --source 0,2 --source 3,2 --points people.csv --weight w --each <<<"$BAY"
    [ "$(field l2near 6) / $(field l2near 7) / $(field l2from 3) $(field l2from 4)" = '2 1 2.5 / 0 1 0 / 1.25 2.5' ]
    try 0 poly-l2 --source 0,2 --points people.csv --csv=points <<<"$BAY"
    [ "$(head -n 2 out | paste -sd ' ')" = 'id,index,name,x,y,weight,l2near,source 1,0,a,0,0,1,2,0' ]
    try 1 poly-l2 --source 0,2 --each <<<"$BAY"
    said 'has no points'
}

@test "a source outside names its line, and can be snapped or clipped" {
    printf 'x,y\n0,0\n-0.01,1\n' >doors.csv
    try 1 poly-l2 --sources doors.csv <<<"$BAY"
    said 'doors.csv:3: the source (-0.01 1) is outside'
    try 0 poly-l2 --sources doors.csv --snap 0.1 --keep <<<"$BAY"
    said 'moved 1 of 2 sources'
    [ "$(field source 3)" = '0 0' ]
    try 0 poly-l2 --sources doors.csv --clip <<<"$BAY"
    said 'left out 1 of 2 sources'
    try 1 poly-l2 --source 9,9 --clip <<<"$BAY"
    said 'none of the sources is in the shape'
    try 2 poly-l2 --source 0,0 --straight <<<"$BAY"
}

@test "sources travel, and other sources or points replace the results" {
    poly-l2 --source 0,0 --keep <<<"$BAY" | poly-trapezoids | poly-beer --keep >stream
    try 0 poly-l2 stream
    [ "$(grep l2from out)" = "$(poly-l2 --source 0,0 <<<"$BAY")" ]
    try 0 poly-l2 --source 3,2 --keep stream
    [ "$(field source 3) $(grep -c l2from out)" = '3 1' ]
    try 0 poly-beer --grid 0.5 stream
    said 'dropped the earlier results of l2from'
    poly-l2 --grid 1 --keep <<<"$BAY" | poly-diagonals >stream
    try 0 poly-beer --grid 0.5 stream
    lacks l2points out
    try 0 poly-beer --grid 1 stream
    grep -q l2points out
    poly-triangulate <<<"$BAY" | sed 's/^end/source census of 2020\npath 1 home\nend/' >stream
    try 0 poly-l2 --keep stream
    [ "$(grep -c '^source census\|^path 1 home\|^l2 1 1.43786873356' out)" = 3 ]
}

@test "sources go through poly-project, and paths come back through poly-geojson" {
    needs_proj
    echo 'POLYGON((8 47,8.2 47,8.2 47.1,8.1 47.02,8 47.1))' >lake.wkt
    printf 'name,lon,lat\nwest,8.01,47.08\neast,8.19,47.08\n' >bays.csv
    poly-project --sources bays.csv --source 8.1,47.01 --points bays.csv lake.wkt | poly-project --to EPSG:2056 >stream 2>/dev/null
    try 0 poly-l2 --each stream
    [ "$(field l2source 7) $(field l2near 6)" = 'west east - 0 0' ]
    poly-path --keep stream | poly-geojson --features paths >out
    [ "$(jq -c '.features[0] | [.properties.name_j, .geometry.type, (.geometry.coordinates | first, last | map(. * 1e6 | round))]' out)" = \
        '["east","LineString",[8010000,47080000],[8190000,47080000]]' ]
    try 1 poly-l2 --sources bays.csv stream
    said 'degree of longitude and latitude'
    try 1 poly-project --source 9,47 lake.wkt
    said 'outside the shape'
}

@test "trips come in order, and those with no path get a row that says why" {
    printf 'name,x,y\na,0,0\nb,1,1\nfar shore,3,1\ntwin,0,1\ntwin,1,0\n' >places.csv
    printf 'from,to\nb,a\na,nowhere\na,far shore\ntwin,a\n0,3\na,a\n' >trips.csv
    try 1 poly-path --points places.csv --trips trips.csv <<<"$TWINS"
    [ "$(cut -d ' ' -f 1,3,4 out | paste -sd ,)" = 'path 1 0,nopath a nowhere,nopath a far%20shore,nopath twin a,path 0 3,path 0 0' ]
    said 'there is no point nowhere'
    said 'several points are named twin'
    said 'different parts'
    try 1 poly-path --points places.csv --trips trips.csv --csv <<<"$TWINS"
    [ "$(sed -n '2p; 3p' out | paste -sd ' ')" = '1,1,0,b,a,1.4142135623730951,"LINESTRING (1 1, 0 0)", 1,,,a,nowhere,,,there is no point nowhere' ]
}

@test "where names are numbers, an unknown one is not taken for an index" {
    printf 'name,x,y\n1,0,0\n2,1,1\n' >places.csv
    printf '1,2\n0,1\n' >trips.csv
    try 1 poly-path --points places.csv --trips trips.csv <<<"$TWINS"
    [ "$(cut -d ' ' -f 1,3,4 out | paste -sd ,)" = 'path 0 1,nopath 0 1' ]
    printf 'from,to\n2,\n2,1\n' >trips.csv
    try 1 poly-path --points places.csv --trips trips.csv --keep <<<"$TWINS"
    [ "$(field nopath 4) $(field path 3)" = '- 1' ]
    mv out stream
    try 1 poly-svg stream
    echo from,to >trips.csv
    try 1 poly-path --points places.csv --trips trips.csv <<<"$TWINS"
    said 'no trips'
}

@test "a track lists only the corners at which it bends, for any number of jobs" {
    printf '0 2\n3 2\n0 1\n3 1\n' >track.xy
    try 0 poly-path --points track.xy <<<"$BAY"
    [ "$(cut -d ' ' -f 6- out | paste -sd ,)" = '0 2 1 1 2 1 3 2,3 2 2 1 0 1,0 1 3 1' ]
    poly-generate columns 400 >hall
    poly-generate points 3000 hall >track.xy
    [ "$(poly-path --points track.xy -j 1 hall | cksum)" = "$(poly-path --points track.xy -j 3 hall | cksum)" ]
}

@test "closed pinches are walls, and open ones get one note" {
    printf '1 0\n3 0\n' >ends.xy
    try 0 poly-path --points ends.xy <<<"$PINCH"$'\n'"$PINCH"
    [ "$(field path 5) $(grep -c 'pinches=closed' err)" = '2 2 1' ]
    try 0 poly-path --points ends.xy --pinches closed <<<"$PINCH"
    near "$(field path 5)" 4.82842712474619
    try 0 poly-l1 --points ends.xy --pinches closed --pairs <<<"$PINCH"
    [ "$(field l1pair 5)" = 6 ]
    try 1 poly-path --points ends.xy --pinches closed <<<"$DAM"
    try 0 poly-l2 --pinches closed <<<"$DAM"
    near "$(field l2 3)" "$(poly-l2 <<<'POLYGON((0 0,2 0,1 1,2 2,0 2))' | cut -d ' ' -f 3)"
    [ "$(field l2 4) $(field l2 5)" = '0 0.5' ]
    try 0 poly-l2 --pinches closed --source 0,0 <<<"$DAM"
    near "$(field l2from 7)" 0.5
}

@test "the intervals from maps hold the mean around a hole" {
    for seed in {1..40}; do poly-l2 --tolerance 1e-5 --seed "$seed" <<<"$RING" 2>/dev/null; done >out
    poly-l2 --tolerance 1e-8 <<<"$RING" >>out 2>/dev/null
    awk '{ held += ($3 - 1.707873650123) ^ 2 <= $4 ^ 2 } END { exit !(held >= 38 && NR == 41 && $4 <= 1e-8 * $3) }' out
}

@test "pictures show sources, the farthest place, the distances and paths" {
    printf '0 2\n3 2\n' >track.xy
    poly-l2 --source 0,2 --keep <<<"$BAY" | poly-svg >out
    for class in source farthest strips cells colour-bar; do grep -q "class=\"$class\"" out; done
    grep -q 'the farthest place, at 3.828 units' out
    poly-path --points track.xy --keep <<<"$BAY" | poly-svg | grep -q '1 shortest path'
}

@test "the published lengths of a game map" {
    needs_data paths/battlefield.wkt
    try 0 poly-path --pinches closed --points "$POLY_DATA/paths/battlefield.csv" --trips "$POLY_DATA/paths/battlefield.trips.csv" "$POLY_DATA/paths/battlefield.wkt"
    tail -n +2 "$POLY_DATA/paths/battlefield.trips.csv" | tr , ' ' | paste -d ' ' - out | awk '{ good += ($3 - $9) ^ 2 <= 1e-22 * $3 ^ 2 } END { exit good != 1000 }'
}

@test "the farthest place is right for doors on a slanted wall, and can be given back as a point" {
    echo 'POLYGON((0 0,3.2 2.4,2.6 3.2,-0.6 0.8))' >room
    try 0 poly-l2 --source 0.8,0.6 --source 2.4,1.8 room
    for worst in $(field l2from 4) $(field l2source 6); do near "$worst" 1.4142135623730951 1e-12; done
    awk '$1 == "l2from" { print $5, $6 }' out >far
    try 0 poly-l2 --source 0.8,0.6 --source 2.4,1.8 --points far room
    has l2from 1 1.4142135623730951 1e-12
}

@test "sources that replace those of a stream get a note" {
    poly-l2 --source 0,0 --keep <<<"$SQUARE" >stream
    try 0 poly-l2 --source 1,1 stream
    said replace
    try 0 poly-l2 --source 0,0 stream
    [ ! -s err ]
}

@test "closed pinches may cut off a piece that has a hole and points" {
    echo 'POLYGON((0 0,8 0,8 4,0 4),(2 0,3 2,2 4,1 2),(5 1,6 1,6 3,5 3))' >pieces
    try 0 poly-l2 --pinches=closed --points <(printf '4 2\n7 2\n') pieces
    has l2points 1 "$(bc -l <<<'(1 + 2 * sqrt(2)) / 2')"
}

@test "a mean that leaves out over 1% of the pairs gets a note" {
    for command in poly-l1 poly-l2 'poly-l2 --grid 0.5'; do
        try 0 bash -c "$command" <<<"$TWINS"
        said 'of the pairs, which are in different parts'
    done
    try 0 poly-l2 <<<'MULTIPOLYGON(((0 0,20 0,20 20,0 20)),((30 0,31 0,31 1)))'
    [ ! -s err ]
}
