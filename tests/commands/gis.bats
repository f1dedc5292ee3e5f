#!/usr/bin/env bats
# The files of a GIS. GDAL's own tools make them.
load helpers

# convert OUTPUT [OPTION]...: from a table with an L, a U and a frame.
convert() {
    printf 'name,code,WKT\nCafé,007,"%s"\nyou,8,"%s"\nframe,9,"%s"\n' "$L" "$U" "$FRAME" >three.csv
    ogr2ogr -oo KEEP_GEOM_COLUMNS=NO "$1" three.csv "${@:2}" 2>/dev/null
}

has_all_three() {
    has beer Café "$BEER_L" && has beer you "$BEER_U" && has beer frame "$BEER_FRAME"
}

@test "each format gives the same numbers and ids, from a pipe and from gzip too, and no file changes" {
    needs_gdal
    mkdir maps
    for extension in shp gpkg fgb kml gml; do convert "maps/a.$extension"; done
    for extension in xlsx ods; do ogr2ogr "maps/a.$extension" three.csv; done
    zip -qr a.zip maps/a.{shp,shx,dbf}
    zip -qj a.kmz maps/a.kml
    cksum maps/* >before
    for file in maps/a.{shp,gpkg,fgb,kml,gml,xlsx,ods} a.zip a.kmz; do
        try 0 poly-beer "$file"
        has_all_three
        lacks . err
    done
    for file in maps/a.{gpkg,gml} a.zip; do
        try 0 poly-beer <(gzip <"$file")
        has_all_three
    done
    try 0 poly-beer --id code <(sed 's/utf-8/UTF-16/' maps/a.gml | iconv -f UTF-8 -t UTF-16)
    has beer 007 "$BEER_L"
    cksum maps/* | cmp - before
}

@test "TopoJSON, Esri JSON, curves and surfaces" {
    needs_gdal
    try 0 poly-beer <<<'{"arcs":[[[0,0],[2,0],[2,1],[1,1]],[[0,0],[0,2],[1,2],[1,1]]],"objects":{"o":
        {"type":"GeometryCollection","geometries":[{"type":"Polygon","id":"ell","arcs":[[0,-2]]}]}},"type":"Topology"}'
    has beer ell "$BEER_L"
    try 0 poly-beer --keep <<<'{"geometryType":"esriGeometryPolygon","spatialReference":{"wkid":2263},
        "fields":[{"name":"NAME","type":"esriFieldTypeString"}],"features":[{"attributes":{"NAME":"f"},
        "geometry":{"rings":[[[0,0],[0,3],[3,3],[3,0],[0,0]],[[1,1],[2,1],[2,2],[1,2],[1,1]]]}}]}'
    has beer f "$BEER_FRAME"
    grep -q '^crs EPSG:2263 US%20survey%20foot declared' out
    printf 'name,WKT\ndisc,"%s"\ntin,"%s"\n' 'CURVEPOLYGON(CIRCULARSTRING(-1 0,1 0,-1 0))' \
        'TIN Z(((0 0 0,1 0 0,0 1 5,0 0 0)),((1 0 0,1 1 0,0 1 5,1 0 0)))' >odd.csv
    ogr2ogr odd.gpkg odd.csv 2>/dev/null
    try 0 poly-l1 odd.gpkg
    has l1 disc "$(awk 'BEGIN { printf "%.17g", 512 / 45 / atan2(0, -1) ^ 2 }')" 1e-6
    has l1 tin 0.666666666666666667
    said chords
}

@test "coordinates keep every bit" {
    needs_gdal
    wkt='POLYGON((0.1234567890123456 1e-17,1234567.890123457 0.30000000000000004,0.3333333333333333 7.000000000000001,0.1234567890123456 1e-17))'
    printf 'id,WKT\na,"%s"\n' "$wkt" >fine.csv
    poly-triangulate fine.csv | grep ^corner | cut -d ' ' -f 3,4 | sort >want
    for file in fine.{shp,gpkg,fgb}; do
        ogr2ogr "$file" fine.csv 2>/dev/null
        poly-triangulate "$file" | grep ^corner | cut -d ' ' -f 3,4 | sort | cmp - want
    done
}

@test "several layers are all read, with a note, and --layer picks one" {
    needs_gdal
    convert map.gpkg -nln north -where "code < '8'"
    convert map.gpkg -update -nln south -where "code >= '8'"
    mkdir -p in/deep __MACOSX
    ogr2ogr in/north.shp map.gpkg north
    ogr2ogr in/deep/south.shp map.gpkg south
    echo 'About these maps' | tee in/README.txt >__MACOSX/._north.shp
    zip -qr map.zip in __MACOSX
    for file in map.gpkg map.zip; do
        try 0 poly-beer "$file"
        has_all_three
        grep north err | grep -q 'south.*--layer'
        try 0 poly-beer --layer north "$file"
        [ "$(results)" = Café=0.88889 ]
        lacks . err
        try 1 poly-beer --layer west "$file"
        said south
    done
    zip -q tables.zip three.csv in/README.txt
    try 0 poly-beer tables.zip
    has_all_three
    said 'no polygons in in/README.txt'
}

@test "a damaged file is an error, and never a shorter table" {
    needs_gdal
    for extension in shp gpkg fgb kml gml; do convert "a.$extension"; done
    zip -q0 a.zip a.{shp,shx,dbf}
    for file in a.{shp,shx,dbf,gpkg,fgb,kml,gml,zip}; do
        cp "$file" whole
        head -c -40 whole >"$file"
        try 1 poly-beer "$(sed -E 's/shx|dbf/shp/' <<<"$file")"
        cp whole "$file"
    done
    LC_ALL=C sed 's/frame/frime/' a.zip >changed.zip
    try 1 poly-beer changed.zip
    said damaged
    rm a.shx
    try 1 poly-beer a.shp
    said 'needs its .shx'
}

@test "a drawing gives its outlines, or with --room one face" {
    needs_gdal
    printf 'Layer,WKT\nwalls,"%s"\nwalls,"%s"\ndoors,"%s"\n' 'LINESTRING(0 0,3 0,3 3,0 3,0 0)' \
        'LINESTRING(1 1,2 1,2 2,1 2,1 1)' 'LINESTRING(0 0.8,3 0.8)' >plan.csv
    ogr2ogr -oo KEEP_GEOM_COLUMNS=NO plan.dxf plan.csv 2>/dev/null
    try 0 poly-beer --room 0.5,0.5 --layer walls plan.dxf
    has beer 1 "$BEER_FRAME"
    try 0 poly-beer --room 0.5,0.5 plan.dxf
    has beer 1 1
    try 0 poly-l1 plan.dxf
    [ "$(results)" = '1=2 2=0.66667' ]
    said --room
}

@test "a file cannot make GDAL open another one" {
    needs_gdal
    convert a.gpkg
    echo '<?xml version="1.0"?><OGRVRTDataSource><OGRVRTLayer name="three"><SrcDataSource>a.gpkg</SrcDataSource>
        </OGRVRTLayer><!-- opengis.net/gml --></OGRVRTDataSource>' >link.gml
    zip -q link.zip link.gml
    for file in link.gml link.zip; do
        try 1 poly-beer "$file"
        lacks ^beer out
    done
    convert a.gml
    rm a.xsd
    mkfifo a.xsd a.gfs # opening either would hang
    try 0 timeout 20 poly-beer a.gml
    has_all_three
}

@test "without GDAL, the line that is given loses no layer and no digit" {
    convert "it's a map.gpkg" -nln north -where "code < '8'"
    convert "it's a map.gpkg" -update -nln 'far south' -where "code >= '8'"
    ogr2ogr layers "it's a map.gpkg" -f 'ESRI Shapefile' -lco ENCODING=UTF-8
    zip -qr download layers
    # An empty library of the same name stands for one that is not installed.
    name=$(sed -n 's/^#define GDAL_LIBRARY "\(.*\)"/\1/p' "$POLY_BUILD/config.h")
    cc -shared -x c /dev/null -Wl,-soname,"${name:-none}" -o empty.so
    for file in "it's a map.gpkg" download.zip; do
        try 1 env LD_PRELOAD="$PWD/empty.so" ASAN_OPTIONS="verify_asan_link_order=0:${ASAN_OPTIONS:-}" poly-beer "$file"
        try 0 bash -o pipefail -c "$(sed 's/.*library, use: //' err) poly-beer"
        has_all_three
    done
}
