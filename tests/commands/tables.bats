#!/usr/bin/env bats
# The rule for tables in poly(5): one reading for a table, and a note if there could be another.
load helpers

ELL=0.88889 YOU=0.70773 RING=0.60582

# rows FORMAT WKT [SHIFT]: a row for each corner of a ring. In FORMAT, X and Y stand for the
# coordinates, and N for the corner's number from 0. `open` leaves out the closing corner.
rows() {
    tr -d 'A-Z()' <<<"$2" | awk -F, -v form="$1" -v dx="${3:-0}" -v open="${open:-0}" '{
        for (i = 1; i <= NF - open; i++) {
            split($i, at, " "); row = form
            sub(/X/, at[1] + dx, row); sub(/Y/, at[2], row); sub(/N/, i - 1, row)
            printf "%s\\n", row
        } }'
}
OUTER='0 0,3 0,3 3,0 3,0 0' INNER='1 1,2 1,2 2,1 2,1 1'

# Each line of the input is RESULTS ~ NOTE ~ OPTIONS ~ TABLE. With no NOTE there must be none.
reads() {
    while IFS='~' read -r want note options text; do
        printf '%b' "$text" >table
        # shellcheck disable=SC2086 # a list of words
        try 0 "$@" $options table
        { [ "$(results)" = "$want" ] && [ "$(wc -l <err)" -eq $((${#note} > 0)) ] && { [ -z "$note" ] || said "$note"; }; } ||
            { echo "wanted $want, and the note \"$note\""; cat table out err; return 1; }
    done
}

@test "what programs write for a geometry column is read without a note" {
    json='{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,1],[1,1],[1,2],[0,2],[0,0]]]}'
    hex=$(sed -n 's/^plain,//p' "$SAMPLES/postgis.csv")
    reads poly-beer <<END
a=$ELL~~~system:index,name,.geo\\n0,a,"${json//\"/\"\"}"
a=$ELL~~~a\\t$json
1=$ELL~~~st_asgeojson\\n$json
a=$ELL~~~a\\t\\\\\\\\x$hex
a=$ELL b=$YOU~~~ name | st_astext\\n------+-----\\n a    | $L\\n b    | $U\\n(2 rows)\\n
1=$ELL~~~ st_astext\\n-----------\\n $L\\n(1 row)\\n
a=$ELL~~~id,outline\\na,"((0,0),(2,0),(2,1),(1,1),(1,2),(0,2))"
a=$ELL b=$YOU~~~"name" "wkt"\\n"1" "a" "$L"\\n"2" "b" "$U"
a=$ELL b=$YOU~~~pop;name;geom\\n1;7;a;$L\\n2;8;b;$U
a=$ELL~~~,name,geometry\\n0,a,"$L"
a=$ELL~~~WKT,name,\\n"$L",a
5"=$ELL "Big"%20Lake=$YOU~~~name,wkt\\n5","$L"\\n"Big" Lake,"$U"
a%20"b"=$ELL~~~"name"\\t"wkt"\\n"a \\\\"b\\\\""\\t"$L"
a=$ELL b=$YOU~~~id,wkt,note\\na,"$L","one\\ntwo, three, four"\\nb,"$U",
%231=$ELL~~~name,wkt\\n# a remark, with a comma\\n#1,"$L"
END
}

@test "the geometry column is one column, and a second gets a note" {
    reads poly-beer <<END
a=$ELL~--columns geometry=hull~~id,hull,shape\\na,"$SQUARE","$L"
a=$ELL b=$YOU~--columns geometry=new~~id,old,new\\na,"$L",\\nb,"$U","$SQUARE"
a=1~~--columns geometry=hull~id,hull,shape\\na,"$SQUARE","$L"
a=$ELL~~--columns geometry=3,shape=2~7\\ta\\t$L\\t$SQUARE
a=$ELL~not the shape itself~~id,bbox\\na,"$L"
1=$ELL~as the header~~code,outline\\na,"$L"
%23%202%20School=$ELL~as data~~name,wkt\\n# 2 School,"$L"
b=$YOU~as comments~~# a\\t$L\\nb\\t$U
"a=$ELL b=$YOU c"=1~a quote opens~~"a\\t$L\\nb\\t$U\\nc"\\t$SQUARE
New=$ELL~first word~~New York $L
END
    try 0 poly-beer <<<"id,extent,geom"$'\n'"a,\"$SQUARE\","$'\n'"b,\"$SQUARE\",\"$L\""
    [ "$(results)" = "b=$ELL" ]
    said 'shape a: skipped'
    try 1 poly-beer <<<"name,wkt"$'\n'"Smith, J,\"$L\""$'\n'"b,\"$U\""
    [ "$(results)" = "b=$YOU" ]
    said 'needs quotes'
    try 1 poly-beer <<<$'"","name","geometry"\n"1","a",list(c(0, 1, 0, 0, 0, 0, 1, 0))'
    said 'st_as_binary(geometry, hex = TRUE)'
}

@test "what programs write for corners is read without a note" {
    reads poly-beer <<END
1=$RING 2=$ELL~~~X,Y,L1,L2\\n$(rows X,Y,1,1 "$OUTER")$(rows X,Y,2,1 "$INNER")$(rows X,Y,1,2 "$L")
1=0.5 2=$ELL~~~X,Y,L1,L2,L3\\n$(rows X,Y,1,1,1 "$SQUARE")$(rows X,Y,1,2,1 "$SQUARE" 5)$(rows X,Y,1,1,2 "$L")
0=$RING 1=$ELL~~~long,lat,order,hole,piece,id,group\\n$(rows X,Y,N,F,1,0,0.1 "$OUTER")$(rows X,Y,N,T,2,0,0.2 "$INNER")$(rows X,Y,N,F,1,1,1.1 "$L")
a=$ELL b=$YOU~~~long,lat,group,order,region\\n$(rows X,Y,1,N,a "$L")$(rows X,Y,2,N,b "$U")
1=$RING 2=$ELL~~~geom,part,x,y,hole\\n$(rows 1,1,X,Y,0 "$OUTER")$(rows 1,1,X,Y,1 "$INNER")$(rows 2,1,X,Y,0 "$L")
1=0.5~~~multipolygon_id,polygon_id,linestring_id,x,y\\n$(rows 1,1,1,X,Y "$SQUARE")$(rows 1,2,1,X,Y "$SQUARE" 5)
1=$ELL 2=$YOU~~~X,Y,use,vertex_index,vertex_part,vertex_part_ring\\n$(rows X,Y,farm,N,0,0 "$L")$(rows X,Y,farm,N,0,0 "$U")
4=$ELL 5=$YOU~~~OBJECTID,ORIG_FID,POINT_X,POINT_Y\\n$(rows N,4,X,Y "$L")$(rows N,5,X,Y "$U")
1=$RING~~~ring,x,y\\n$(rows 1,X,Y "$INNER")$(rows 2,X,Y "$OUTER")
1=$ELL~~~,x,y\\n$(rows N,X,Y "$L")
1=$ELL~~~x,y,height\\n0,0,1\\n2,0,1\\n2,1,1\\n1,1,2\\n1,2,2\\n0,2,2\\n0,0,2
1=$ELL~~~6\\n$(open=1 rows 'X Y' "$L")
1=$ELL~~~2 rbox\\n6\\n$(open=1 rows 'X Y' "$L")
1=$ELL~~~| x | y |\\n|---|---|\\n$(rows '| X | Y |' "$L")
END
}

@test "whatever else seems to divide the corners gets one note" {
    reads poly-beer <<END
a=$ELL b=$YOU~ring=lot~~lot,x,y\\n$(rows a,X,Y "$L")$(rows b,X,Y "$U" 5)
a=$ELL b=$YOU~ring=lot~~lot,x,y\\n$(open=1 rows a,X,Y "$L")$(open=1 rows b,X,Y "$U")
1=$RING~shape=k~~k,x,y\\n$(rows 1,X,Y "$OUTER")$(rows 2,X,Y "$INNER")
p=$RING q=$ELL~ring=lot~~lot,k,x,y\\n$(open=1 rows p,0,X,Y "$OUTER")$(open=1 rows p,1,X,Y "$INNER")$(open=1 rows q,0,X,Y "$L" 5)
1=$RING~closed loops~~$(rows X,Y "$OUTER")$(rows X,Y "$INNER")
1=$RING~shape=blank~~$(open=1 rows 'X Y' "$OUTER")\\n$(open=1 rows 'X Y' "$INNER")
1=$RING 2=$ELL~pairs of blank lines~~$(rows 'X Y' "$OUTER")\\n$(rows 'X Y' "$INNER")\\n\\n$(rows 'X Y' "$L")
1=$ELL 2=$YOU~blank lines~~$(rows 'X Y' "$L")\\n$(rows 'X Y' "$U" 5)
1=$RING~lines with counts~~4\\n$(open=1 rows 'X Y' "$OUTER")1\\n4\\n$(open=1 rows 'X Y' "$INNER")
1=$ELL~read as one ring~~0 0\\n2 0\\n2 1\\n\\n1 1\\n1 2\\n0 2
1=1 2=1~~--columns shape=blank~0 0\\n2 0\\n2 1\\n\\n1 1\\n1 2\\n0 2
1=0.5~~--columns shape=none,ring=lot~lot,x,y\\n$(rows a,X,Y "$SQUARE")$(rows b,X,Y "$SQUARE" 5)
a=$ELL~repeating the cell above~~shape,x,y\\na,0,0\\n$(rows ,X,Y "$L")
END
    try 1 poly-beer <<<$'7\n0 0\n1 0\n0 1'
    said 'as 7, but there are 3'
    try 1 poly-beer <<<$'ring,x,y\n1,0,0\n1,2,0\n1,0,2\n2,1,-1\n2,1,3\n2,3,3'
    said '--columns shape=NAME'
}

@test "x and y are found by name, and a guess gets a note" {
    for header in latitude,longitude decimalLatitude,decimalLongitude INTPTLAT20,INTPTLON20 LATDD,LONDD N,E gpsY,gpsX 'Northing (m),Easting (m)'; do
        poly-triangulate <<<"$header"$'\n0,0\n0,2\n1,0' 2>err >out
        grep -q '^corner 1 2 0 ' out
        lacks . err
    done
    reads poly-l1 --point-set <<END
1=3~~~x,y,z\\n0,0,0\\n1,1,1
1=12~columns pop, x, y as~~pop,x,y\\n0,0,0\\n10,1,1
1=2~~--columns x=x,y=y~pop,x,y\\n0,0,0\\n10,1,1
END
    reads poly-beer <<END
1=$ELL~--columns x=q,y=p~~p,q\\n$(rows X,Y "$L")
1=$ELL~--columns x=lon,y=lat~~x,y,lon,lat\\n$(rows X,Y,1,N "$L")
1=$ELL~--columns x=1,y=0~~,0,1\\n$(rows N,X,Y "$L")
1=$ELL~~--columns x=0,y=1~0,1\\n$(rows X,Y "$L")
1=$ELL~~--columns x=2,y=3~$(rows 'N X Y' "$L")
1=$ELL~pandas~~0,1\\n$(rows X,Y "$L" | sed 's/0,0..$//; s/^/0,0.5\\n/')
END
    try 1 poly-beer --columns x=a,y=b <<<$'p,q\n0,0'
    said 'no column is called "a"'
    for wrong in x=a size=b geometry 'x=a,y=b,x=c'; do try 2 poly-beer --columns "$wrong" /dev/null; done
}

@test "--columns x and y are for the point file, and no point is lost" {
    echo "$U" >shape
    printf 'name,b,a\n"North\nGate",1.5,0.5\n# East Gate,1.5,2.5\nWell,0.5,0.5\nMill,0.5,1.5\n' >points
    try 0 poly-vispairs --columns x=a,y=b --points points shape
    [ "$(cat out)" = 'vispairs 1 4 4' ]
}
