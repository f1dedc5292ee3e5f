#!/usr/bin/env bats
# Files as people have them.
load helpers

@test "each format gives the same numbers, and the right ids" {
    try 0 poly-beer "$SAMPLES/shapes.csv"
    has beer Café "$BEER_L"
    has beer U%20shape "$BEER_U"
    has beer frame "$BEER_FRAME"
    try 0 poly-beer "$SAMPLES/shapes.tsv" "$SAMPLES/shapes.wkt" "$SAMPLES/corners.xy" "$SAMPLES/spreadsheet.csv"
    for id in L 3 5 6; do has beer $id "$BEER_L"; done
    for id in U 4; do has beer $id "$BEER_U"; done
    try 0 poly-beer "$SAMPLES/shapes.geojson"
    has beer Café "$BEER_L"
    has beer frame "$BEER_FRAME"
    try 0 poly-beer "$SAMPLES/corners.csv"
    has beer L "$BEER_L"
    has beer frame "$BEER_FRAME"
    try 0 poly-beer "$SAMPLES/postgis.csv"
    for id in plain extended big-endian multi; do has beer $id "$BEER_L"; done
}

@test "encodings, line ends and blank lines change nothing" {
    for file in "$SAMPLES"/{shapes.*,corners.*,postgis.csv,version1.poly}; do
        poly-beer "$file" >clean
        grep -q ^beer clean
        while read -r saving; do
            bash -c "$saving" <"$file" | poly-beer 2>/dev/null | cmp - clean || { echo "$file: $saving"; false; }
        done <<'END'
printf '\xef\xbb\xbf'; cat
iconv -f UTF-8 -t UTF-16
iconv -f UTF-8 -t UTF-16BE
iconv -f UTF-8 -t UTF-32
iconv -f UTF-8 -t WINDOWS-1252
sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16LE | dd bs=3 status=none
tr '\n' '\r'
echo; sed G; printf '\x1a'
END
    done
}

@test "an L in many spellings" {
    while IFS= read -r text; do
        try 0 poly-beer <(printf '%b' "$text")
        near "$(cut -d ' ' -f 3 out)" "$BEER_L" || { echo "$text"; false; }
    done <<END
polygon z((0 0 1,2 0 1,2 1 1,1 1 1,1 2 1,0 2 1))
SRID=3857;POLYGONM((0 0 1,2 0 1,2 1 1,1 1 1,1 2 1,0 2 1))
GEOMETRYCOLLECTION(POINT(9 9),\\n$L,\\nLINESTRING EMPTY)
POLYGON\\n((0\\xc2\\xa00,+2 0,2e0 1,1 1.,1 2,.0 2))
a $L
a,$L
#1\\t$L
#$SQUARE\\n# $U\\n$L
$L\\ta
wkt\\n"$L"
Report, 2012\\n\\nName;WKT\\na;SRID=1;$L
sep=|\\nID|The_Geom\\na|$L
id,centre,x,y,outline\\na,POINT (1 1),1,1,"$L"
id,note,wkt\\na,"two\\nlines","$L"
# x y\\n0 0\\n2 0 # a remark\\n2 1\\n1 1\\n1 2\\n0 2
0,0\\n2,0\\n2,1\\n1,1\\n1,2\\n0,2\\n0,0
0 0\\n1 0\\n1 0,5\\n0,5 0,5\\n0,5 1\\n0 1
Table 1\\nid\\tLatitude\\tLongitude (deg)\\n1\\t0\\t0\\n2\\t0\\t2\\n3\\t1\\t2\\n4\\t1\\t1\\n5\\t2\\t1\\n6\\t2\\t0
shape,x,y\\na,0,0\\n,2,0\\n,2,1\\n,1,1\\n,1,2\\n,0,2
[{"coordinates":[[[0,0,5],[2,0,5],[2,1,5],[1,1,5],[1,2,5],[0,2,5]]],"type":"polygon"}]
\\x1e{"type":"Feature","properties":{"v":NaN,"type":{"a":[1]}},"geometry":{"type":"GeometryCollection","geometries":[{"type":"LineString","coordinates":[[5,5],[6,6]]},{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]]}]}}
END
}

@test "what is damaged or ambiguous gets its cause, and no number" {
    while IFS='|' read -r cause text; do
        try 1 poly-beer <(printf '%b' "$text")
        said "$cause"
        lacks '^beer' out
    done <<'END'
holds no shape|
unknown format|Dear reader
zero byte|POLYGON((0 0,1 0,\x00 0 1))
cut off|POLYGON((0 0,1 0,0 1
as many numbers|POLYGON((0 0,1 0 1 1,0 1))
text after the geometry|POLYGON((0 0,1 0,0 1)),(5 5,6 5,5 6))
text after the geometry|a,POLYGON((0 0,9 0,0 9)),(1 1,2 1,1 2))
expected a geometry|a\tPOLYGN((0 0,1 0,0 1))
odd number of points|CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,1 1,0 0))
hex WKB is cut off|0103000000010000000400000000000000
never closes|id,wkt\na,"POLYGON((0 0,1 0,0 1))
which columns are x and y|1 0 0\n1 1 0\n1 0 1
should hold a number, not "one"|0 0\n1 0\none 1
has 3 cells, not 2|0 0\n1 0\n0 1 5
decimals or thousands|x\ty\n0\t0\n1,234\t0\n0\t1
both decimal points and decimal commas|x;y\n0;0\n1.234;0\n0;1,5
JSON is cut off|{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]
not nested as their type needs|{"type":"MultiPolygon","coordinates":[[[0,0],[1,0],[0,1]]]}
all nested alike|{"type":"Polygon","coordinates":[[[0,0],[1,0],[[0,1]]]]}
arrays of numbers|{"type":"Polygon","coordinates":[[[0,0],[1,null],[0,1]]]}
(nan 1) is not finite|{"type":"Polygon","coordinates":[[[0,0],[1,0],[NaN,1]]]}
neither KML nor GML|<!DOCTYPE html><html><body>Not found</body></html>
list of points is cut off|[(0, 0), (1, 0), (0, 1)
END
}

@test "a damaged row or feature loses no other" {
    printf 'a\tPOLYGON[0 0,1 0,1 1,0 1]\nb\t%s\n' "$L" >rows
    try 1 poly-beer rows
    said 'rows:1: shape a'
    has beer b "$BEER_L"
    try 1 poly-beer <<<"POLYGON((0 0,1 0"$'\n'"$L"
    has beer 2 "$BEER_L"
    good='{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}'
    printf '%s\n' "$good" "${good:0:40}" "$good" '{"type":oops}' "$good" >sequence
    try 1 poly-beer sequence
    for id in 1 3 5; do has beer $id 1; done
    try 1 poly-beer <<<$'shape,x,y\na,0,0\na,1,0\na,0,1\nb,0,0\nb,1,0\nb,0,1\na,5,5'
    said 'not together'
    has beer b 1
}

@test "items with no polygon are skipped with a note, and keep their position" {
    try 0 poly-beer <<<'{"type":"FeatureCollection","features":[{"type":"Feature","geometry":null},
        {"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]}},
        {"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}}]}'
    said ':2: shape 2: skipped'
    has beer 3 1
    try 0 poly-beer <<<$'id,wkt\na,\nb,POLYGON EMPTY\nc,"'"$L"'"'
    [ "$(grep -c skipped err)" -eq 2 ]
}

@test "--id chooses a column or a property, and says if there is none" {
    try 0 poly-beer --id NAME "$SAMPLES/shapes.csv"
    has beer a%20U "$BEER_U"
    try 0 poly-beer --id code "$SAMPLES/shapes.geojson"
    has beer 8 "$BEER_FRAME"
    try 1 poly-beer --id code "$SAMPLES/shapes.csv"
    said 'the columns are id, name, wkt'
    try 1 poly-beer --id other "$SAMPLES/shapes.geojson"
    said 'no property "other"'
}

@test "a cell of many megabytes is read, quoted or in JSON" {
    poly-generate coast 150000 --wkt >plain
    poly-l1 plain >expected
    { echo id,wkt; sed 's/\t\(.*\)/,"\1"/' plain; } | poly-l1 | cmp - expected
    { printf '{"note":"'; tr -d '\t\n' <plain; echo '","type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}'; } >long.json
    try 0 poly-beer long.json
    has beer 1 1
}

@test "past a limit, input is refused at once" {
    for start in '{"a":' 'GEOMETRYCOLLECTION(' 010700000001000000; do
        awk -v text="$start" 'BEGIN { for (i = 0; i < 100000; i++) printf "%s", text; print "" }' >deep
        try 1 poly-beer deep
        said 'limit of 100'
    done
    try 1 poly-beer <<<0103000000FFFFFFFFFFFFFFFF
    said 'cut off'
    printf '%05000d\t%s\n' 1 "$L" >long-id
    try 1 poly-beer long-id
    said 'limit of 4096'
    try 1 poly-vispairs --grid 1e-9 <<<"$L"
    said 'too fine'
}

@test "under a cap on memory, endless input ends with an error" {
    (ulimit -v 130000 && poly-beer --version) >/dev/null 2>&1 || skip "sanitizers need more address space"
    for endless in "yes '1 2'" "printf 'POLYGON(('; yes '1 2,'" "yes | tr -d '\n'" "printf '{\"a\":\"'; yes | tr -d '\n'"; do
        try 1 bash -c "ulimit -v 130000; { $endless; } 2>/dev/null | timeout 60 poly-beer"
        grep -qE 'out of memory|limit of' err
    done
    try 0 bash -c 'ulimit -v 60000; poly-beer' <<<"$L"
}

@test "gzip is unpacked, from a pipe too, and damage to it is an error" {
    for file in "$SAMPLES"/{shapes.*,version1.poly}; do
        poly-beer "$file" >clean
        gzip -c "$file" >packed
        poly-beer packed | cmp - clean
        dd bs=1 status=none <packed | poly-beer | cmp - clean
    done
    { gzip <<<"$L"; gzip <<<"$U"; } >two
    try 0 poly-beer two
    has beer 2 "$BEER_U"
    poly-generate coast 3000 --wkt | cut -f 2 | tr -d 'A-Z()' | tr , '\n' | gzip | head -c 9000 >short
    try 1 poly-beer short
    said 'gzip file is damaged'
    lacks '^beer' out
}

@test "the formats of geometers" {
    try 0 poly-beer "$SAMPLES"/{triangle.poly,cgshop.json,lists.txt}
    for id in 1 frame 4; do has beer $id "$BEER_FRAME"; done
    has beer 3 "$BEER_L"
    lacks . err
    printf '3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n' >split.node
    printf '0 2 0 0\n3 0\n1 1 2\n2 2 3\n3 3 1\n0\n' >split.poly
    try 0 poly-l1 split.poly
    has l1 1 0.533333333333333333
    head -n 12 "$SAMPLES/triangle.poly" >short
    try 1 poly-beer short
    said 'cut off'
}

@test "--repair loses no land" {
    outer='(0 0,9 0,9 9,0 9)' lake='(1 1,8 1,8 8,1 8)' island='(2 2,7 2,7 7,2 7)'
    want=$(poly-beer <<<"MULTIPOLYGON(($outer,$lake),($island))" | cut -d ' ' -f 3)
    for rings in "$outer,$lake,$island" "$island,$outer,$lake" "$lake,$island,$outer"; do
        try 0 poly-beer --repair <<<"POLYGON($rings)"
        has beer 1 "$want"
    done
    try 0 poly-beer --repair <<<'POLYGON((0 0,1 0,1 1,0 1),(5 0,6 0,6 1,5 1))'
    has beer 1 0.5
}

@test "--room takes the face that holds a point, and says where walls leak" {
    walls='MULTILINESTRING((-1 0,7 0),(0 3,7 3),(0 -1,0 4),(3 0,3 3),(6 0,6 3))'
    printf '%s\n' "$walls" 'POLYGON((1 1,2 1,2 2,1 2))' >plan
    try 0 poly-beer --room 0.5,0.5 plan
    has beer 1 "$BEER_FRAME"
    try 0 poly-l1 --room 4,1 plan
    has l1 1 2
    try 1 poly-beer --room 3,1 plan
    said 'on a wall'
    try 1 poly-beer --room 1,1 <<<'LINESTRING(0 0,3 0,3 3,0 3,0 0.01)'
    said leak
    said 'gap of 0.01 from (0 0) to (0 0.01)'
    try 0 poly-l1 --room 1,1 <<<$'0 0\n3 0\n\n3 0\n3 3\n0 3\n\n0 3\n0 0'
    has l1 1 2
    try 2 poly-beer --room 1 plan
}

@test "an abbreviation that named an option in the first release still does" {
    try 0 poly-beer --r --c <<<"$BOW_TIE"
    near "$(sed -n 's/^1,//p' out | cut -d , -f 1)" 0.5
    try 0 poly-l2 --co <<<"$L"
    grep -q ^l2corner out
}

@test "--repair mends a shape, notes the change in area, and leaves valid ones alone" {
    printf '%s\n' "$BOW_TIE" 'MULTIPOLYGON(((0 0,2 0,2 1,0 1)),((0 0,1 0,1 2,0 2)))' "$U" 'POLYGON((0 0,1 1,2 2))' >in
    try 1 poly-beer --repair in
    has beer 1 0.5
    has beer 2 "$BEER_L"
    has beer 3 "$BEER_U"
    said 'shape 2: repaired; area 4 before, 3 after (-25%)'
    said 'shape 4: the ring at (0 0) has no area'
    lacks 'shape 3' err
}

@test "--csv has a column for each measure, and keeps ids as text" {
    printf '%s\t%s\n' 'a, "b"' "$SQUARE" '=1+2' "$SQUARE" '@x 100%' "$SQUARE" >in
    poly-beer --keep in | poly-vispairs --csv >out
    diff out - <<'END'
id,beer,vispairs,beer_error,points
"a, ""b""",1,6,0,4
'=1+2,1,6,0,4
'@x 100%,1,6,0,4
END
    try 1 poly-beer --csv <<<"$BOW_TIE"$'\n'"$SQUARE"
    [ "$(sed -n '1p;3p' out | xargs)" = 'id,beer,beer_error,rejected 2,1,0,' ]
}

@test "--csv leaves a signed number alone, since a spreadsheet does not run it" {
    printf "%s\t$SQUARE\n" -12 +3.5 -1e3 -1+2 -inf - | poly-beer --csv | sed 1d | cut -d , -f 1 >out
    diff out <(printf '%s\n' -12 +3.5 -1e3 "'-1+2" "'-inf" "'-")
}

@test "an id that is the name of a record does not make a table a stream" {
    for id in partial error beer l2corner shape 'error x' 'l1 5'; do
        try 0 poly-beer <<<"$id $L"
        near "$(cut -d ' ' -f 3 out)" "$BEER_L"
    done
    for name in partial error; do
        try 0 poly-beer <<<"$name x y"$'\na 0 0\na 1 0\na 0 1'
        has beer 1 1
    done
}

@test "--id says so where the format has no fields to choose from" {
    try 0 poly-beer --id nope <<<"$L"
    said '--id "nope" has no effect'
    try 0 poly-beer --id nope <(poly-triangulate <<<"$L")
    said '--id "nope" has no effect'
}
