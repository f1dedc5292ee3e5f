#!/usr/bin/env bats
# Which coordinates, weights and names a file of points gives.
load helpers

# read_points STATUS TEXT OPTION...: leaves "X Y WEIGHT NAME" of each point in `got`, joined by "|".
read_points() {
    printf '%b' "$2" >points
    try "$1" poly-l1 --keep --points points "${@:3}" <<<'POLYGON((-99 -99,99 -99,99 99,-99 99))'
    got=$(awk '$1 == "point" { printf "%s%s %s %s %s", n++ ? "|" : "", $3, $4, $5, $6 }' out)
}

@test "x and y come from one pair of columns" {
    for text in 'X,lon,lat\n1,5,6' 'X,x,y\n1,5,6' 'easting,northing,y\n5,6,1' 'X,x_utm,y_utm\n1,5,6' 'E,lat,long\n1,6,5' 'X.1,X,POINT_X,POINT_Y\n1,1,5,6'; do
        read_points 0 "$text"
        [ "$got" = '5 6 1 -' ]
    done
    read_points 1 'from_x,from_y,to_x,to_y\n1,2,3,4'
    said 'which columns are x and y'
}

@test "a row of totals is told by its sums" {
    rows='A,1,1,10\nB,7,1,15\nC,1,4,40\n'
    for text in "${rows}Gesamtergebnis,9,9,65" "Итого,9,9,65\n$rows" "${rows}Grand Total,3,2," "${rows}West total,0,0,65\nD,5,5,5" \
        "${rows}D,2,2,1000\nE,3,3,7\nkokku,8,8,1072" "${rows}-1 Total,3,2,"; do
        read_points 1 "name,x,y,w\n$text"
        said 'row of totals'
    done
    read_points 0 "name,x,y,w\n${rows}kokku,9,9,65" --weight w
    said 'if it is a row of totals'
    for text in 'A,1,1,1\nB,7,1,2\nC,1,4,3' "${rows}Total Fitness,9,9,7"; do
        read_points 0 "name,x,y,w\n$text" --weight w
        [ ! -s err ]
    done
}

@test "a row with a cell too few or too many is refused" {
    for text in 'x y w v\n1 1 10 3\n2 2 4' 'x,y,w,note\n1,1,5,\n2,2,2,432,' 'WKT,n,w,v\nPOINT(1 1),a,1,1\nPOINT(2 2),2,3'; do
        read_points 1 "$text" --weight w
        said 'points:3: this row has'
    done
    for text in 'x,y,w,note\n1,1,5,old\n2,2,6' 'x,y,w\n1,1,5,\n2,2,6,'; do
        read_points 0 "$text" --weight w
        [ "$(cut -d ' ' -f 3 <<<"${got#*|}")" = 6 ]
    done
}

@test "the whole column of weights decides what its separators mean" {
    while IFS=/ read -r first second weight; do
        read_points 0 "x\ty\tw\n1\t1\t$first\n$(printf '2\t2\t7\\n%.0s' {1..300})3\t3\t$second" --weight w
        [ "${got%%|*}" = "1 1 $weight -" ]
    done <<'END'
2,432/1,215,300/2432
2.432/1.215.300/2432
2.432/15.300/2432
2.432/0.5/2.432
2,432/0,5/2.432
2.432/0,5/2432
2,432/1,000.5/2432
1 200/1/1200
1'200.5/1/1200.5
1,20,000/1/120000
END
    read_points 1 'x\ty\tw\n1\t1\t1.215.300\n2\t2\t0.5' --weight w
    said 'unlike the other weights'
}

@test "a header cell may hold a line break" {
    read_points 0 '"Name of\nplace",x,y,"Homes\r\n(2020)"\na,1,2,3' --weight 'homes (2020)'
    [ "$got" = '1 2 3 a' ]
    read_points 0 '"w\n1",WKT\n4,POINT(1 2)' --weight 'w 1'
    [ "$got" = '1 2 4 -' ]
}

@test "names come from a column that tells the points apart, or from the one that is named" {
    read_points 0 'project,station_name,x,y\nEEL,weir,1,1\nEEL,mill,2,2'
    [ "$got" = '1 1 1 weir|2 2 1 mill' ]
    for text in 'id,code,x,y\n1,K7,1,1' 'id,code,WKT\n1,K7,POINT(1 1)' \
        '{"type":"Feature","id":1,"properties":{"code":"K7"},"geometry":{"type":"Point","coordinates":[1,1]}}'; do
        read_points 0 "$text" --columns name=code
        [ "$got" = '1 1 1 K7' ]
    done
}

@test "a polygon stands for its centroid, for a point inside it, or for the point that is named" {
    read_points 0 'WKT,w\n"POLYGON((0 0,6 0,0 3))",3\n"POLYGON((0 0,3 0,3 3,0 3),(1 1,2.5 1,2.5 2,1 2))",4' --weight w
    [ "$got" = '2 1 3 -|0.5 1.5 4 -' ]
    feature='{"type":"Feature","properties":{"a":"+07.5","b":8,"w":2},"geometry":{"type":"Polygon","coordinates":[[[0,0],[6,0],[0,3]]]}}'
    read_points 0 "$feature" --weight w --columns x=a,y=b
    [ "$got" = '7.5 8 2 -' ]
    read_points 0 'POLYGON((0 0,6 0,0 3))\nPOINT(9 9)'
    [ "$got" = '2 1 1 -|9 9 1 -' ]
    read_points 0 'POLYGON((0 0,6 0,0 3))\nPOINT(1 1)'
    [ "$got" = '1 1 1 -' ]
    said 'skipped the 1 polygons'
    needs_gdal
    ogr2ogr blocks.gpkg /vsistdin/ <<<"$feature"
    try 0 poly-l1 --keep --points blocks.gpkg --weight w <<<'POLYGON((0 0,9 0,0 9))'
    grep -qx 'point 0 2 1 2 -' out
}

@test "ids that repeat are counted in a note" {
    try 0 poly-beer <<<$'a\t'"$L"$'\na\t'"$U"$'\nb\t'"$U"
    said "1 shapes repeat an earlier one's id, such as a"
}
