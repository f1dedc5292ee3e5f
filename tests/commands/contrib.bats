#!/usr/bin/env bats
# poly-project, poly-svg and poly-generate.
load helpers

area_of() {
    poly-trapezoids --axis | awk -f "$POLY_SOURCE/contrib/awk/area.awk" | cut -d ' ' -f 2
}

# band SOUTH NORTH DEGREES: the area between two parallels on the WGS 84 ellipsoid.
band() {
    bc -l <<END
f = 1 / 298.257223563; k = sqrt(f * (2 - f)); r = a(1) / 45
define q(y) { y = s(y * r); return y / (1 - k^2 * y^2) + l((1 + k * y) / (1 - k * y)) / (2 * k); }
6378137^2 * (1 - k^2) / 2 * (q($2) - q($1)) * $3 * r
END
}

@test "poly-project keeps areas, across the antimeridian and around a pole" {
    needs_proj
    while IFS='|' read -r limits text; do
        read -r south north degrees <<<"$limits"
        poly-project <<<"$text" >projected
        near "$(area_of <projected)" "$(band "$south" "$north" "$degrees")" 3e-5 || { echo "$text"; false; }
        [ "$(grep -c '^ring.*shell' projected)" -eq 1 ]
    done <<'END'
40 50 10|POLYGON((0 40,10 40,10 50,0 50))
-20 -15 6|POLYGON((177 -20,-177 -20,-177 -15,177 -15))
-20 -15 6|MULTIPOLYGON(((177 -20,180 -20,180 -17.3,180 -15,177 -15)),((-180 -20,-180 -15,-177 -15,-177 -20)))
70 90 360|POLYGON((0 70,120 70,-120 70))
-90 -70 360|POLYGON((-180 -90,180 -90,180 -70,60 -70,-60 -70,-180 -70))
-90 -70 360|POLYGON((-180 -90,180 -90,180 -70,-180 -70))
60 70 360|POLYGON((-180 60,180 60,180 70,-180 70))
-80 -70 360|POLYGON((0 -80,120 -80,-120 -80),(0 -70,120 -70,-120 -70))
END
}

@test "poly-project --to uses one map, and bad input is named" {
    needs_proj
    try 0 poly-project --to EPSG:3857 <<<'POLYGON((0 0,90 0,0 1))'
    near "$(awk '$1 == "corner" && $2 == 1 { print $3 }' out)" "$(bc -l <<<'6378137 * 2 * a(1)')"
    try 2 poly-project --to EPSG:0 <<<"$L"
    try 1 poly-project <<<'POLYGON((0 0,500000 0,0 6000000))'
    said 'not a longitude and a latitude'
    try 0 poly-project <<<"$BOW_TIE"
}

@test "poly-project drops results for the old coordinates, and keeps errors" {
    needs_proj
    printf 'terror\t%s\n' "$L" | poly-l2 --keep >measured
    try 0 poly-project measured
    lacks '^l2 ' out
    sed '/^end/i error terror poly-l1 some cause' measured >rejected
    try 1 poly-project rejected
    lacks '^l2 ' out
    grep -q '^error terror ' out
}

@test "poly-project drops old results wherever they stand, and whether or not it succeeds" {
    needs_proj
    echo "$L" | poly-trapezoids | poly-l2 --keep >after-records
    { echo "$L" | poly-l2; echo "$L" | poly-triangulate; } >outside
    for file in after-records outside; do
        try 0 poly-project $file
        [ "$(cut -d ' ' -f 1 out | sort -u | xargs)" = 'corner crs end poly ring shape' ]
    done
    echo 'POLYGON((0 0,5000 0,0 5000))' | poly-trapezoids | poly-l2 --keep >metres
    try 1 poly-project metres
    [ "$(cut -d ' ' -f 1 out)" = error ]
}

@test "an abandoned shape is an error, whatever its id" {
    printf 'terror\t%s\n' "$L" | poly-beer --keep | sed '/^end/s/$/ abandoned/' >in
    try 1 poly-l1 in
    said 'an earlier stage abandoned it'
}

@test "distances warn once when GeoJSON looks like degrees" {
    for command in poly-l1 poly-l2; do
        try 0 "$command" --holes=fill "$SAMPLES/shapes.geojson"
        [ "$(grep -c poly-project err)" -eq 1 ]
    done
    try 0 poly-beer "$SAMPLES/shapes.geojson"
    [ ! -s err ]
    try 0 poly-l2 <<<'{"type":"Polygon","coordinates":[[[0,0],[5000,0],[0,5000]]]}'
    [ ! -s err ]
}

@test "every family is valid, seeded, near its size, and the same as WKT" {
    for family in $(poly-generate --list); do
        poly-generate "$family" 120 --seed 4 >first
        poly-generate "$family" 120 --seed 4 | cmp - first
        [ "$family" = regular ] || [ "$(poly-generate "$family" 120 --seed 5 | grep ^corner)" != "$(grep ^corner first)" ]
        near "$(grep -c ^corner first)" 120 0.4
        near "$(poly-generate "$family" 120 --seed 4 --wkt | poly-beer | cut -d ' ' -f 3)" "$(poly-beer first | cut -d ' ' -f 3)"
    done
}

@test "random points are in the shape, and uniform" {
    echo "$FRAME" >frame
    poly-generate points 20000 frame >drawn
    try 0 poly-vispairs --points drawn frame
    near "$(awk '{ print $3 / ($4 * ($4 - 1) / 2) }' out)" "$BEER_FRAME" 0.005
    near "$(awk '$1 + $2 < 1 { n++ } END { print n }' drawn)" 1250 0.1
}
