#!/usr/bin/env bats
# Results on a map, as GDAL reads them.
load helpers

LAKE='POLYGON((8 47,8.2 47,8.2 47.1,8.1 47.02,8 47.1),(8.01 47.01,8.02 47.01,8.01 47.02))'

# query SQL: on the file `out`, as CSV with no header.
query() {
    needs_gdal
    cp out map.geojson
    ogr2ogr -f CSV /vsistdout/ -dialect sqlite -sql "$1" map.geojson | tail -n +2 | tr -d '"\r'
}

@test "a shape comes back with its own corners, its holes clockwise, and the columns of its table" {
    needs_proj
    poly-project <<<$'007\t'"$LAKE" | poly-beer --keep | poly-l2 --keep >stream
    try 0 poly-geojson stream
    grep -qF '[[[8,47],[8.2,47],[8.2,47.1],[8.1,47.02],[8,47.1],[8,47]],[[8.01,47.01],[8.01,47.02],[8.02,47.01],[8.01,47.01]]]' out
    [ "$(jq -r '.features[0].properties | keys_unsorted | join(",")' out)" = "$(poly-beer --csv stream | head -n 1)" ]
    [ "$(query 'select id, typeof(id), typeof(connected) from map')" = 007,text,real ]
    ogr2ogr map.gpkg map.geojson
    try 0 poly-beer map.gpkg
    has beer 007 "$(poly-beer <<<"$LAKE" | cut -d ' ' -f 3)"
}

@test "shapes are cut at the antimeridian and closed over a pole" {
    needs_proj
    printf '%s\n' 'POLYGON((179 -17,-179 -17,-179 -16,179 -16),(179.5 -16.75,-179.5 -16.75,-179.5 -16.25,179.5 -16.25))' \
        'POLYGON((0 -80,90 -80,180 -80,-90 -80))' | poly-project 2>/dev/null | poly-geojson >out
    [ "$(query 'select st_isvalid(geometry), st_numgeometries(geometry), round(st_area(geometry), 3), mbrminx(geometry), mbrmaxx(geometry) from map' | paste -sd ' ')" = \
        '1,2,1.5,-180,180 1,1,3600,-180,180' ]
    try 0 poly-geojson <<<'SRID=4326;POLYGON((170 0,190 0,190 1,170 1))'
    [ "$(query 'select st_numgeometries(geometry), st_area(geometry) from map')" = 2,20 ]
}

@test "points have their names as text, with or without values" {
    needs_proj
    printf 'name,lon,lat\n"=a ""b""\\",8.01,47.05\n12,8.19,47.05\n' >stations.csv
    poly-project --points stations.csv <<<"$LAKE" >stream
    try 0 poly-geojson --features points stream
    [ "$(jq -c '[.features[] | .properties.name, .geometry.coordinates]' out)" = '["=a \"b\"\\",[8.01,47.05],"12",[8.19,47.05]]' ]
    poly-l2 --each --keep stream | poly-geojson --features points >out
    near "$(jq '.features[1].properties.l2each' out)" "$(poly-l2 stream | cut -d ' ' -f 3)"
}

@test "a failed shape stays with its cause, an unknown system is left alone, and --to converts" {
    needs_proj
    printf '%s\n' "$BOW_TIE" "$L" | { poly-beer --keep || true; } >stream
    try 1 poly-geojson stream
    said 'left as they are'
    [ "$(jq -c '[.features[] | (.properties.rejected // "")[:20], .geometry.coordinates[0][2]]' out)" = '["edges cross at (1 1)",null,"",[2,1]]' ]
    poly-project <<<"$LAKE" | poly-geojson --to EPSG:32632 | poly-triangulate >out
    grep -q '^crs EPSG:32632' out
    near "$(awk '$1 == "corner" && $2 == 0 { print $3 }' out)" "$(gdaltransform -s_srs EPSG:4326 -t_srs EPSG:32632 <<<'8 47' | cut -d ' ' -f 1)" 1e-11
    try 1 poly-geojson </dev/null
    [ "$(jq -c .features out)" = '[]' ]
}

@test "a shape is cut where the target is cut, or is refused" {
    needs_proj
    poly-project <<<'POLYGON((179 -17,181 -17,181 -16,179 -16))' >fiji
    try 0 poly-geojson --to EPSG:4269 fiji
    [ "$(query 'select st_numgeometries(geometry), round(st_area(geometry), 6) from map')" = 2,2 ]
    try 1 poly-geojson --to EPSG:3857 fiji
    said tear
}

@test "an edge across the whole map keeps its course, and a ring is closed over the pole that it holds" {
    needs_proj
    try 0 poly-geojson <<<'SRID=6933;POLYGON((-17367530.4 0,17367530.4 0,17367530.4 7342230,-17367530.4 7342230))'
    [ "$(query 'select round(st_area(geometry) / 360 / 90, 2) from map')" = 1 ]
    try 0 poly-geojson <<<'SRID=6931;POLYGON((-8500000 -8500000,8500000 -8500000,8500000 8500000,-8500000 8500000))'
    [ "$(query 'select mbrmaxy(geometry), mbrminy(geometry) > -90 from map')" = 90,1 ]
}

@test "a narrow gap and a wall of one line come back valid" {
    needs_proj
    poly-geojson <<<'SRID=32632;POLYGON((475000 5300000,499000 5300000,500000 5309980,501000 5300000,525000 5300000,525000 5310000,475000 5310000))' 2>err |
        poly-triangulate | grep -q '^shape 1 [0-9]* 1$'
    printf 'SRID=32633;LINESTRING(%s)\n' '500000 4649776,500020 4649776,500020 4649788,500000 4649788,500000 4649776' '500005 4649778,500005 4649786' |
        poly-beer --room 500001,4649777 --keep >room
    try 0 poly-beer <(poly-geojson room | poly-project)
    has beer 1 "$(awk '$1 == "beer" { print $3 }' room)" 1e-6
}

@test "a path is cut at the antimeridian, but not where it only starts there" {
    needs_proj
    poly-project --points <(printf 'lon,lat\n180,1\n179.5,1.2\n-179.5,1.2\n') <<<'POLYGON((179 0,181 0,181 2,179 2))' |
        poly-path --keep | poly-geojson --features paths >out
    [ "$(jq -c '[.features[].geometry.type]' out)" = '["LineString","MultiLineString"]' ]
}

@test "the output is UTF-8, and GDAL reads its system however that was spelt" {
    needs_proj
    printf 'id,wkt,cd\n"a%s","%s",1\n' "$(printf 'é%.0s' $(seq 40))" "$BOW_TIE" >long.csv
    { poly-dissolve --by cd long.csv || true; } 2>err >stream
    try 1 poly-geojson stream
    iconv -f UTF-8 -t UTF-8 out stream >/dev/null
    for name in 'WGS 84 / UTM zone 32N' EPSG:32632+5773 epsg:32632 '+proj=utm +zone=32 +datum=WGS84'; do
        poly-geojson --to "$name" <<<"SRID=4326;$LAKE" >map.geojson
        ogrinfo -so -al map.geojson | grep -q 'UTM zone 32N'
    done
}
