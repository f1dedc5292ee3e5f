#!/usr/bin/env bats
# Coordinate systems, and poly-project on shapes that are hard to put on a map.
load helpers

BOX='POLYGON((8 47,8.001 47,8.001 47.001,8 47.001))'

area() {
    poly-trapezoids --axis | awk -f "$POLY_SOURCE/contrib/awk/area.awk" | cut -d ' ' -f 2
}

# box_area DEGREES_WIDE SOUTH NORTH: on the WGS 84 ellipsoid, by the midpoint rule.
box_area() {
    awk -v wide="$1" -v south="$2" -v north="$3" 'BEGIN {
        degree = atan2(0, -1) / 180; a = 6378137; b = 6356752.314245; h = (north - south) * degree / 1000
        for (i = 0.5; i < 1000; i++) { t = south * degree + i * h; sum += cos(t) / (1 - (1 - (b / a) ^ 2) * sin(t) ^ 2) ^ 2 }
        printf "%.17g", sum * h * wide * degree * b * b }'
}

@test "a declared or assumed system travels, and so does the warning about degrees" {
    while IFS='|' read -r record text; do
        printf '%b' "$text" | poly-triangulate | poly-beer --keep >stream
        [ "$(grep ^crs stream)" = "$record" ]
        try 0 poly-l1 stream
        [ "$(grep -c "degrees, which" err)" -eq "$(grep -c degree <<<"$record")" ]
    done <<END
crs EPSG:4326 degree declared|SRID=4326;$BOX
crs EPSG:3857 metre declared|SRID=3857;$BOX
crs OGC:CRS84 degree assumed|lat,lon\\n0,0\\n1,0\\n0,1
crs map.prj - declared|{"type":"Polygon","crs":{"type":"link","properties":{"href":"map.prj"}},"coordinates":[[[0,0],[1,0],[0,1]]]}
|lat,lon\\n0,0\\n1000,0\\n0,1000
crs OGC:CRS84 degree assumed|{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}
crs EPSG:3857 metre declared|{"type":"Polygon","crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3857"}},"coordinates":[[[0,0],[1,0],[0,1]]]}
END
}

@test "the same ground gives the same metres, whatever system it came in" {
    needs_proj
    poly-project <<<"$BOX" >once
    want=$(poly-l2 once | cut -d ' ' -f 3)
    poly-project once 2>err | cmp - once
    said already
    for system in EPSG:3857 EPSG:2056 EPSG:25832 EPSG:4230 '+proj=utm +zone=32 +datum=WGS84 +units=ft'; do
        poly-project --to "$system" once >mapped 2>/dev/null
        try 0 poly-l2 <(poly-project mapped)
        has l2 1 "$want" 1e-6
    done
    try 0 poly-l2 <(grep -v ^crs mapped | poly-project --from "$system")
    has l2 1 "$want" 1e-6
    try 1 poly-project <(grep -v ^crs mapped)
    said --from
    try 0 poly-project --from EPSG:3857 <<<"SRID=4326;$BOX"
    said believed
    cmp out once
}

@test "a wide or thin shape keeps its area" {
    needs_proj
    while read -r wide south north wkt; do
        near "$(poly-project <<<"$wkt" 2>/dev/null | area)" "$(box_area "$wide" "$south" "$north")" 2e-3
    done <<END
300 -60 60 POLYGON((-150 -60,0 -60,150 -60,150 60,0 60,-150 60))
360 30 50 POLYGON((-180 30,0 30,180 30,180 50,-180 50))
360 -90 -60 POLYGON((-180 -90,180.0000000000001 -90,180.0000000000001 -60,-180 -60))
360 70 90 POLYGON((0 70,120 70,-120 70))
2 0 1 MULTIPOLYGON(((179 0,179.99999 0,179.99999 1,179 1)),((-180 0,-179 0,-179 1,-180 1)))
2 0 1 MULTIPOLYGON(((359 0,360 0,360 1,359 1)),((0 0,1 0,1 1,0 1)))
0.2 60 60.001 POLYGON((0 60,0.4 60,0.2 60.001))
END
    poly-project <<<'MULTIPOLYGON(((359 0,360 0,360 1,359 1)),((0 0,1 0,1 1,0 1)))' | grep -q '^shape 1 [0-9]* 1$'
}

@test "a shape that a map would tear or turn inside out is refused, and the advice works" {
    needs_proj
    belt='POLYGON((-180 -10,-20 -10,0 -30,20 -10,180 -10,180 10,20 10,0 30,-20 10,-180 10))'
    try 1 poly-project <<<"$belt"
    said '--to EPSG:6933'
    near "$(poly-project --to EPSG:6933 2>/dev/null <<<'POLYGON((-180 -10,180 -10,180 10,-180 10))' | area)" "$(box_area 360 -10 10)" 1e-6
    for wkt in 'POLYGON((179.9 0,-179.9 0,-179.9 0.1,179.9 0.1))' 'POLYGON((0 70,120 70,-120 70))'; do
        try 1 poly-project --to EPSG:3857 <<<"$wkt"
        said tear
    done
    try 1 poly-project --to EPSG:3035 <<<'POLYGON((-175 -57,-165 -57,-165 -47,-175 -47))'
    said 'inside out'
}

@test "poly-project notes what may surprise, and nothing else" {
    needs_proj
    while IFS='|' read -r note target wkt; do
        try 0 poly-project ${target:+--to "$target"} <<<"$wkt"
        if [ -n "$note" ]; then said "$note"; else lacks . err; fi
    done <<END
||$BOX
|EPSG:25832|$BOX
|WGS 84 / UTM zone 32N|$BOX
short way||POLYGON((-100 10,100 10,100 20,-100 20))
short way||POLYGON((-179 -60,179 -60,179 60,-179 60))
||POLYGON((-179 0,179 0,179 1,-179 1))
too large||POLYGON((0 0,60 0,60 40,0 40))
off by up to 4|EPSG:3857|$BOX
area of use|EPSG:32610|$BOX
US survey foot|EPSG:2263|$BOX
more corners|EPSG:3035|POLYGON((0 45,20 45,10 47))
END
    for name in foo 3035 EPSG:5703; do try 2 poly-project --to $name /dev/null; done
}

@test "one datum shift serves a shape that lies across the border between two" {
    needs_proj
    # ED50 has one shift for each country. These corners are evenly spaced on a line from Spain to
    # Germany, and a change of shift would show as a step between two of them.
    awk 'BEGIN { for (i = 0; i < 2000; i++) print -5 + i * 0.007, 40 + i * 0.005; print -5, 50 }' |
        poly-project --from EPSG:4230 --to EPSG:4326 2>/dev/null >out
    awk '$1 == "corner" && $2 < 2000 { if ($2 > 1 && ($3 - 2 * x + w) ^ 2 > 1e-16) steps++; w = x; x = $3; n++ }
        END { exit steps || n != 2000 }' out
}

@test "points in degrees are not taken for metres" {
    needs_proj
    poly-project <<<"$BOX" >mapped
    try 1 poly-vispairs --clip --points <(printf 'lon,lat\n8.0005,47.0005\n') mapped
    said degree
    try 0 poly-vispairs --clip --points <(echo 8.0005 47.0005) mapped
    said 'look like degrees'
}

@test "a strait stays open on the map, and a hole that touches an edge still only touches it" {
    needs_proj
    printf 'lon,lat\n5.19,52.00005\n5.21,52.00005\n' >ends.csv
    for gap in 0.0001 0.00000001; do
        poly-project --points ends.csv <<<"POLYGON((5 52,5.4 52,5.4 52.1,5 52.1),(5.1 52.05,5.2 52${gap#0},5.3 52.05))" |
            poly-l2 --pairs >out
        # 0.02 degrees along the parallel of 52 degrees, on the ellipsoid
        near "$(awk '$1 == "l2pair" { print $5 }' out)" 1373.56 1e-4
    done
    for map in '' --to=EPSG:3035; do
        poly-project ${map:+"$map"} <<<'POLYGON((5 52,5.4 52,5.4 52.1,5 52.1),(5.1 52.05,5.25 52,5.3 52.05))' | poly-triangulate >out
        [ "$(awk '$1 == "corner" && seen[$3, $4]++' out | wc -l)" -eq 1 ]
    done
}

@test "shapes with long edges and narrow gaps are all valid on the map" {
    needs_proj
    awk 'BEGIN { srand(1); for (i = 0; i < 200; i++) {
        x = 340 * rand() - 170; y = 140 * rand() - 70; s = 10 ^ (2 * rand() - 1.5); g = y + s * 10 ^ (-2 - 7 * rand())
        printf "POLYGON((%.17g %.17g,%.17g %.17g,%.17g %.17g,%.17g %.17g,%.17g %.17g,%.17g %.17g,%.17g %.17g))\n",
            x, y, x + s, y, x + s, y + s, x + 0.6 * s, g, x + 0.4 * s, g, x + 0.3 * s, y + s, x, y + s } }' | poly-project | poly-beer >out
    [ "$(grep -c ^beer out)" -eq 200 ]
}

# corner N: its coordinates, in the stream on standard input.
corner() { awk -v n="$1" '$1 == "corner" && $2 == n && !done++ { print $3, $4 }'; }

@test "a map is centred on its shape, however thin that is" {
    needs_proj
    for wkt in 'POLYGON((8 47,8 47.2,8.0003 47.2,8.0003 47.1,8.0003 47))' 'POLYGON((7.9 47.1,8 47.1,8.1 47.1,8.1 47.100001,7.9 47.100001))'; do
        poly-project <<<"$wkt" | grep -qE '^crs .*lon_0=(8|8.00[0-9]*|7.99[0-9]*)%20.lat_0=47.(1|09)'
    done
}

@test "there is no shift within one datum, and one for all the shapes of a run" {
    needs_proj
    read -r x y < <(poly-project --to EPSG:5070 <<<'SRID=4269;POLYGON((-71.45 41.8,-71.44 41.8,-71.44 41.81))' | corner 0)
    read -r want_x want_y < <(gdaltransform -output_xy -s_srs EPSG:4269 -t_srs EPSG:5070 <<<'-71.45 41.8')
    near "$x" "$want_x" 1e-12
    near "$y" "$want_y" 1e-12
    # NAD27 has one shift east of the Mississippi, and another west of it.
    printf 'SRID=4267;POLYGON((%s))\n' '-92 40,-89.6 40,-89.6 40.1,-92 40.1' '-89.6 40,-85 40,-85 40.1,-89.6 40.1' |
        poly-project --to EPSG:5070 2>err | poly-dissolve | grep -q '^shape all [0-9]* 1$'
    try 0 poly-project < <(printf 'SRID=4267;POLYGON((%s))\n' '-92 40,-91 40,-91 41' '-150 64,-149 64,-149 65')
    said 'outside the area of the datum shift'
}

@test "a map is centred on the centroid of a shape with few corners" {
    needs_proj
    poly-project <<<'POLYGON((0 0,1 0,1 1))' | grep -qE '^crs .*lon_0=0.66[0-9]*%20.lat_0=0.33'
    poly-project <<<'POLYGON((0 40,5 40,5 45,2.6 45,60 45.01,0 45.02))' | grep -qE '^crs .*lon_0=[23][.]'
}

@test "a large shape keeps the map that it had in the releases, if that is about as good" {
    needs_proj
    # The centroid of this cap is at 85.28 degrees south, and its radius is 20 degrees.
    poly-project <<<'POLYGON((-180 -90,180 -90,180 -84.7,178 -84.4,90 -70,0 -70,-90 -70,-179.9 -84.72,-180 -84.7))' >out 2>/dev/null
    grep -q '^crs .*lon_0=0.533263%20.lat_0=-82.689962' out
    # The chords of this band alone would put its centre south of the equator.
    poly-project <<<'POLYGON((0 60,80 60,80 62,40 62,0 62))' >out 2>/dev/null
    grep -qE '^crs .*lon_0=(40|39.9[0-9]*)%20.lat_0=6[23]' out
}

@test "what is no longitude and latitude is refused, and so is a pole that the map lacks" {
    needs_proj
    rotated='+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +lon_0=18 +datum=WGS84'
    for system in "$rotated" EPSG:4978; do
        try 2 poly-project --from "$system" <<<'POLYGON((0 0,1 0,1 1))'
        said 'only maps and plain longitude and latitude'
    done
    try 1 poly-project <<<'POLYGON((500 1,509 1,509 20))'
    said 'is not a longitude and a latitude'
    try 1 poly-project --to EPSG:3857 <<<'POLYGON((0 80,10 80,10 90,0 90))'
    said 'off the map'
}

@test "both filters cut a shape at the antimeridian before they judge it" {
    needs_proj
    across='SRID=4326;POLYGON((-178 2,178 0,177 0,177 2))'
    area() { poly-trapezoids --axis | awk -f "$POLY_SOURCE/contrib/awk/area.awk" | awk '{ print $NF }'; }
    near "$(poly-project --to EPSG:4326 <<<"$across" | area)" 6 1e-12
    near "$(poly-geojson <<<"$across" | area)" 6 1e-12
    near "$(poly-geojson --repair <<<"$across" | area)" 6 1e-12
    near "$(poly-geojson --repair <<<'SRID=4326;POLYGON((179 0,-179 1,-179 0,179 1))' | area)" 1 1e-12
    for map in ESRI:54009 ESRI:54030; do
        near "$(poly-project --to $map <<<'POLYGON((170 60,180 60,180 70,170 70))' | poly-geojson | area)" 100 1e-3
    done
}

@test "a shape that rounding breaks is mended, and one that was invalid is passed on with a note" {
    needs_proj
    try 0 poly-project <<<'POLYGON((-0.3 40.2,0.1 40.2,0.1 40.3,-0.3 40.3),(0 40.25,1e-30 40.25,0.01 40.254))'
    said 'so it was mended'
    poly-beer out
    try 0 poly-project <<<"$BOW_TIE"
    said 'is passed on so'
    poly-beer --repair out
}

@test "a pole may be a corner of a shape, lie on its edge, or be inside it" {
    needs_proj
    for wkt in '0 0,9000 0,9000 9000,0 9000' '-3000 0,6000 0,6000 9000,-3000 9000' '-3000 -1000,6000 -1000,6000 8000,-3000 8000' \
        '0 0,-9000 0,-9000 -9000,0 -9000'; do
        for through in cat poly-geojson; do
            near "$("$through" <<<"SRID=6932;POLYGON(($wkt))" | poly-project | area)" 81e6 1e-4
        done
    done
    try 1 poly-geojson <<<'{"type":"Polygon","crs":{"type":"name","properties":{"name":"+proj=laea +ellps=WGS84 +lon_0=0 +lat_0=0"}},"coordinates":[[[-1e6,-1e7],[1e6,-1e7],[1e6,1e7],[-1e6,1e7]]]}'
    said 'both poles'
}

@test "lengths in other angles, and in what looks like degrees, get a warning" {
    needs_proj
    while IFS='|' read -r note text; do
        try 0 poly-l2 <<<"$text"
        if [ -n "$note" ]; then said "$note"; else lacks . err; fi
    done <<'END'
are in grads|SRID=4807;POLYGON((0 52,0.2 52,0.2 52.1))
look like degrees|POLYGON((-100.312345 40.212345,-100.212345 40.212345,-100.212345 40.312345))
are in degrees|{"type":"Polygon","crs":{"type":"name","properties":{"name":"EPSG:4326+5773"}},"coordinates":[[[8,47],[9,47],[9,48]]]}
|POLYGON((0.312345 0.212345,7.212345 0.212345,7.212345 4.312345))
END
}

@test "an input has one unit, so pixels are not taken for degrees" {
    needs_proj
    cell() { echo "{\"type\":\"Polygon\",\"coordinates\":[[[$1,$2],[$(($1 + 30)),$2],[$1,$(($2 + 30))]]]}"; }
    echo "[$(cell 200 10),$(cell 700 500)]" >cells.json
    { cell 200 10; cell 700 500; } >cells.jsonl
    for file in cells.json cells.jsonl; do
        try 0 poly-geojson "$file"
        grep -qF '[[[200,10],[230,10],[200,40],[200,10]]]' out
        try 1 poly-project "$file"
        lacks ^crs out
    done
    { for k in 1 2 3 4 5 6 7 8 9 10; do cell $k 10; done; cell 700 500; } >map.jsonl
    try 1 poly-project map.jsonl
    [ "$(grep -c ^crs out)" -eq 10 ]
    said 'but the others are taken to be'
}

@test "poly-dissolve reads rings in degrees as poly-project does" {
    needs_proj
    printf '%s\n' 'people,wkt' '1,"SRID=4326;POLYGON((178 0,179 0,179 1,178 1))"' '2,"SRID=4326;POLYGON((179 0,-179 0,-179 1,179 1))"' \
        '3,"SRID=4326;POLYGON((181 0,182 0,182 1,181 1))"' >units.csv
    poly-dissolve --weight people units.csv | poly-project >stream
    near "$(area <stream)" "$(box_area 4 0 1)" 1e-4
    [ "$(poly-beer stream)" = 'beerpoints all 1 3 6' ]
    near "$(poly-dissolve --minus <(sed -n '1p; 3p' units.csv) <<<'SRID=4326;POLYGON((-2 0,2 0,2 1,-2 1))' | area)" 4
    printf '%s\n' people,lon,lat,wkt '5,-99,40,"SRID=32614;POLYGON((499000 4427000,501000 4427000,501000 4429000))"' >mapped.csv
    try 1 poly-dissolve --weight people --columns x=lon,y=lat mapped.csv
    said 'look like longitude and latitude'
}
