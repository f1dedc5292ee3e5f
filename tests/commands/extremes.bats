#!/usr/bin/env bats
# poly-longest and poly-isovist. The library's tests hold their numbers to brute force.
load helpers

BEND='POLYGON((0 0,3 0,3 2,2 2,2 1,1 1,1 2,0 2))'
PINCHED='POLYGON((0 0,8 0,8 0.5,4 2,0 0.5),(4 0,5 0.5,4 1.9,3 0.5))'
value() { awk -v kind="$1" '$1 == kind { print $3 }' out; }

@test "the longest path around a hole is a shortest path, and meets a fine tolerance" {
    try 0 poly-longest --tolerance 1e-9 <<<'POLYGON((0 0,4 0,2 4),(1 1,3 1,2 3))'
    said 'by at most its ERROR'
    awk '$1 == "longestpath" { print $5, $6; print $(NF - 1), $NF; exit !($4 <= 1e-9 * $3) }' out >ends
    length=$(value longestpath)
    try 0 poly-path --points ends <<<'POLYGON((0 0,4 0,2 4),(1 1,3 1,2 3))'
    near "$(awk '{ print $5 }' out)" "$length" 1e-13
    try 0 poly-longest --holes=fill <<<'POLYGON((0 0,4 0,2 4),(1 1,3 1,2 3))'
    near "$(value longestpath)" "$(bc -l <<<'sqrt(20)')" 1e-13
}

@test "closed pinches stop a chord" {
    try 0 poly-longest --chord <<<"$PINCHED"
    said 'rings touch'
    near "$(value longestchord)" 8 1e-13
    try 0 poly-longest --chord --pinches=closed <<<"$PINCHED"
    awk '{ exit !($3 > 4 && $3 < 5) }' out
}

@test "both lines go to tables, pictures and GeoJSON, whatever points the shape has" {
    poly-beer --grid 0.5 --keep <<<"$BEND" | poly-longest --keep | poly-longest --chord --keep >both
    try 0 poly-longest --csv both
    [ "$(head -n 1 out)" = id,beerpoints,longestpath,longestchord,longestpath_error,points,weight ]
    try 0 poly-svg both
    grep -q 'class="longestpath"' out
    grep -q 'class="longestchord"' out
    needs_proj
    try 0 poly-geojson --features paths both
    [ "$(grep -c '"measure":"longest.*LineString' out)" = 2 ]
}

@test "isovists keep their system and fields, and a bad shape does not stop the next" {
    printf '%s\n' 'id,kind,wkt' "far,a,\"POLYGON((5 5,6 5,6 6))\"" "bend,b,\"SRID=3035;$BEND\"" >shapes.csv
    printf 'name,x,y\nwest door,0,2\nwall,1.5,0\n' >eyes.csv
    try 1 poly-isovist --fields kind --points eyes.csv shapes.csv
    said 'is outside the shape'
    [ "$(grep -c '^crs .*3035' out) $(grep -c '^error far ' out)" = '2 1' ]
    mv out views
    try 1 poly-beer --csv views
    grep -q '^bend/west door,.*,2.5,.*,b$' out
    try 1 poly-isovist --clip --csv --points eyes.csv shapes.csv
    [ "$(cut -d, -f1-3 out | xargs -d '\n')" = 'id,isovist,isovist_share far,, bend/west door,2.5,0.5 bend/wall,4.5,0.9' ]
}

@test "a point where rings touch sees every side" {
    try 0 poly-isovist --points <(echo 1 1) <<<'MULTIPOLYGON(((0 0,1 0,1 1,0 1)),((1 1,3 1,3 3,1 3)))'
    [ "$(grep -c ^ring out) $(value isovist)" = '2 5' ]
}

@test "poly-svg numbers the corners and edges as the records do" {
    try 0 poly-svg --numbers <<<'POLYGON((0 0,0 3,4 0))'
    [ "$(sed -n '/corner-numbers/,/<\/g>/s/.*>\([0-9]\)<.*/\1/p' out | xargs)" = '0 1 2' ]
    # The ring is turned round, so corner 1 is the rightmost.
    [ "$(sed -n '/corner-numbers/,/<\/g>/s/<text x="\([0-9.]*\)".*>\([0-9]\)<.*/\1 \2/p' out | sort -n | tail -n 1 | cut -d ' ' -f 2)" = 1 ]
}

@test "the tolerance is met where a hole is within rounding of a slanted wall" {
    for shape in 'POLYGON((0 0,4.8 6.4,-6.4 4.8),(-1.2 3.4,-0.6 4.2,3.4 6.2))' \
        'POLYGON((2.4 3.2,1.6 8.8,-4 8,-3.2 2.4),(-2.2 5.4,-2 4,0.2 8.6))'; do
        try 0 poly-longest --tolerance 1e-6 <<<"$shape"
        awk '{ exit !($4 <= 1e-6 * $3) }' out
    done
}

@test "an isovist that needs mending keeps its corners at a UTM offset" {
    echo '500004.1961524227 4500004.732050808' >eye
    try 0 poly-isovist --points eye <<<'POLYGON((500003.4641016151 4500002,500004.92820323026 4500007.464101615,499999.4641016151 4500008.928203231,499998 4500003.464101615),(500000.8301270189 4500008.562177827,500003.3301270189 4500004.232050807,499999.73205080756 4500004.464101615))'
    grep -q '^corner .* 500004.92820323026 4500007.464101615 ' out
}
