#!/usr/bin/env bats
# What GDAL would misread in GML, KML, Esri JSON and GeoPackages, and files that are not read.
load helpers

# features PROPERTIES...
features() {
    needs_gdal
    printf '<c:Set xmlns:c="urn:c" xmlns:gml="http://www.opengis.net/gml" xmlns:xlink="http://www.w3.org/1999/xlink">%s</c:Set>' \
        "$(printf '<gml:featureMember><c:lot>%s</c:lot></gml:featureMember>' "$@")" >in.gml
}

# area ELEMENT NUMBERS [ATTRIBUTES]
area() {
    echo "<gml:$1 ${3:-}><gml:exterior><gml:LinearRing><gml:posList>$2</gml:posList></gml:LinearRing></gml:exterior></gml:$1>"
}

ELL='0 0 2 0 2 1 1 1 1 2 0 2 0 0' TRIANGLE='5 0 6 0 5 1 5 0'

@test "of a GML feature's geometries, the first polygon is read, or the one that is named" {
    features "<c:pin><gml:Point><gml:pos>1 1</gml:pos></gml:Point></c:pin><c:plot>$(area Polygon "$ELL")</c:plot><c:hull>$(area Polygon "$TRIANGLE")</c:hull>"
    try 0 poly-beer in.gml
    has beer 1 "$BEER_L"
    said 'geometry=hull'
    try 0 poly-beer --columns geometry=hull in.gml
    has beer 1 1
}

@test "GML's references are followed or refused, and patches are united" {
    two() {
        echo "<c:g><gml:MultiSurface gml:id='m$2'><gml:surfaceMember>$(area Polygon '0 0 1 0 0 1 0 0')</gml:surfaceMember><gml:surfaceMember xlink:href='$1'/></gml:MultiSurface></c:g>"
    }
    features "$(two '#t' 1)" "<c:g>$(area Polygon "$TRIANGLE" 'gml:id="t"')</c:g>" "$(two 'other.gml#t' 3)" "$(two '#m4' 4)" '<c:g xlink:href="#t"/>' \
        "<c:g><gml:Surface><gml:patches>$(area PolygonPatch '0 0 2 0 2 1 1 1 0 0')$(area PolygonPatch '0 0 1 1 1 2 0 2 0 0')</gml:patches></gml:Surface></c:g>"
    try 1 poly-beer in.gml
    [ "$(results)" = '1=0.5 2=1 5=1 6=0.88889' ]
    said 'reference to "other.gml#t"'
}

@test "GML's system is found wherever it is named, with the order of its axes" {
    while IFS='|' read -r corner name; do
        for where in member envelope alone; do
            own=$(area Polygon '47 8 48 8 47 9 47 8' "srsName='$name' xmlns:gml='http://www.opengis.net/gml'")
            case $where in
            member) features "<c:g><gml:MultiSurface><gml:surfaceMember>$own</gml:surfaceMember></gml:MultiSurface></c:g>" ;;
            envelope) features "<gml:boundedBy><gml:Envelope srsName='$name'/></gml:boundedBy><c:g>$(area Polygon '47 8 48 8 47 9 47 8')</c:g>" ;;
            alone) echo "$own" >in.gml ;;
            esac
            try 0 poly-triangulate in.gml
            grep -q "^corner 0 $corner " out
            grep -q '^crs EPSG:4[0-9]* degree declared' out
        done
    done <<'END'
8 47|urn:ogc:def:crs:EPSG::4326
8 47|http://www.opengis.net/def/crs/EPSG/0/4258
8 47|urn:ogc:def:crs,crs:EPSG::4258,crs:EPSG::5783
47 8|http://www.opengis.net/gml/srs/epsg.xml#4326
47 8|EPSG:4326
END
}

@test "KML keeps all its holes and its declared encoding, and a picture is no shape" {
    needs_gdal
    ring() { echo "<LinearRing><coordinates>$1</coordinates></LinearRing>"; }
    printf '<?xml version="1.0" encoding="ISO-8859-2"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>%s%b</Document></kml>' \
        '<GroundOverlay><LatLonBox><north>3</north><south>0</south><east>3</east><west>0</west></LatLonBox></GroundOverlay>' \
        "<Placemark id='p'><name>\\xa3&amp;</name><Polygon><outerBoundaryIs>$(ring '0,0 9,0 0,9 0,0')</outerBoundaryIs><innerBoundaryIs>$(
            for x in 1 3 5; do ring "$x,1 $x.5,1 $x,2 $x,1"; done
        )</innerBoundaryIs></Polygon></Placemark>" >in.kml
    try 0 poly-triangulate in.kml
    [ "$(grep ^shape out)" = 'shape Ł& 12 4' ]
}

@test "Esri's geometry is read alone, and its curves and pages get messages" {
    needs_gdal
    rings='"rings":[[[0,0],[0,2],[1,2],[1,1],[2,1],[2,0],[0,0]]]'
    for text in "{$rings,\"spatialReference\":{\"wkid\":102100}}" "{\"attributes\":{},\"geometry\":{\"spatialReference\":{\"wkid\":3857},$rings}}"; do
        try 0 poly-l1 <<<"$text"
        has l1 1 "$(bc -l <<<'34 / 27')"
        said Mercator
    done
    try 1 poly-beer <<<'{"curveRings":[[[0,0],{"c":[[2,0],[1,1]]},[0,0]]]}'
    said returnTrueCurves
    for text in "\"geometryType\":\"esriGeometryPolygon\",\"fields\":[],\"features\":[{\"geometry\":{$rings}}]" \
        '"type":"FeatureCollection","features":[{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}]'; do
        try 0 poly-beer <<<"{$text,\"exceededTransferLimit\": true}"
        said 'one page'
    done
}

@test "a GeoPackage with a write-ahead log is refused through a link and in a zip file" {
    needs_gdal
    mkdir real
    ogr2ogr real/a.gpkg /vsistdin/ <<<'{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1],[0,0]]]}'
    echo changes >real/a.gpkg-wal
    ln -s real/a.gpkg link.gpkg
    zip -qr all.zip real
    for file in link.gpkg all.zip; do
        try 1 poly-beer "$file"
        said '-wal file'
    done
}

@test "a CG:SHOP region keeps its holes" {
    try 0 poly-beer <<<'{"region_to_cover":{"outer_boundary":{"x":[0,3,3,0],"y":[0,0,3,3]},"inner_boundaries":[{"x":[1,1,2,2],"y":[1,2,2,1]}]},
        "cutter":{"x":[0,1,1],"y":[0,0,1]},"instance_uid":"lawn"}'
    [ "$(results)" = lawn=0.60582 ]
}

@test "a file that is not read is named, and the line that is advised converts it" {
    needs_gdal
    printf 'P5\n2 2\n255\n\1\1\1\2' >'an image.pgm'
    echo '{"labels":[{"points":[[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]}]}' >FILE
    printf 'n,WKT\n1,"%s"\n' "$L" >ell.csv
    ogr2ogr -f OpenFileGDB -nlt POLYGON ell.gdb ell.csv
    printf '<osm version="0.6">%s<way id="9">%s<tag k="natural" v="water"/></way></osm>' \
        "$(printf '<node id="%s" lon="%s" lat="%s"/>' 1 1 1 2 3 1 3 3 2 4 2 2 5 2 3 6 1 3)" "$(printf '<nd ref="%s"/>' 1 2 3 4 5 6 1)" >map.osm
    for file in 'an image.pgm' FILE ell.gdb map.osm; do
        try 1 poly-beer "$file"
        bash -c "$(sed -E 's/.*(pipe it in|lists of points): //' err) poly-beer" >out
        grep -q '^beer [^ ]* 0.88888888888' out
    done
    try 1 poly-beer <<<$'PAR1\x15 and more'
    said 'Parquet driver'
}
