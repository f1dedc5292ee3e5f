#!/usr/bin/env bats
# Plans and trips as other tools write them, fields that travel, and districts that repeat.
load helpers

# Six unit squares, a b c below and d e f above. Without e they are the U.
write_units() {
    local i=0 key x y
    echo 'VTD,people,county,shuffled,wkt'
    for key in a b c d e f; do
        x=$((i % 3)) y=$((i / 3))
        echo "$key,$((10 * i + 5)),Lake $y,$(((i + 2) % 6 + 1)),\"POLYGON(($x $y,$((x + 1)) $y,$((x + 1)) $((y + 1)),$x $((y + 1))))\""
        i=$((i + 1))
    done
}

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    write_units >shuffled.csv
    cut -d, -f1-3,5- shuffled.csv >units.csv
}

# scores ROWS ARGUMENT...: the indices that a file of plans gives, with blanks between its rows.
scores() {
    tr ' ' '\n' <<<"$1" >plans
    poly-dissolve --plans plans "${@:2}" 2>err | poly-beer >out 2>/dev/null || true
    results
}

@test "each form of a table gives the U and its square" {
    while read -r want rows; do
        [ "$(scores "$rows" units.csv)" = "${want//,/ }" ] || { echo "$rows"; cat err out; false; }
    done <<'END'
2=1,1=0.70773 VTD,law e,2 a,1 b,1 c,1 d,1 f,1
2=1,1=0.70773 e,2 a,1 b,1 c,1 d,1 f,1
2=1,1=0.70773 law,code 2,e 1,a 1,b 1,c 1,d 1,f
2=1,1=0.70773 "","VTD","law" "1","e",2 "2","a",1 "3","b",1 "4","c",1 "5","d",1 "6","f",1
2=1,1=0.70773 ,VTD,law 4,e,2 0,a,1 1,b,1 2,c,1 3,d,1 5,f,1
1=0.70773,2=1 ,0 0,1 1,1 2,1 3,1 4,2 5,1
2=1,1=0.70773 ,node,law 0,4,2 1,0,1 2,1,1 3,2,1 4,3,1 5,5,1
1=0.70773,2=1 1 1 1 1 2 1
1=0.70773,2=1 "x" 1 1 1 1 2 1
1=0.70773,2=1 0 1 1 1 1 2 1
1=0.70773 0 1 1 1 1 "" 1
0/1=0.70773,1/1=0.70773 0,1 1,1 1,1 1,1 1,1 , 1,1
2=1,1=0.70773 4,e,2 0,a,1 1,b,1 2,c,1 3,d,1 5,f,1 ,,
1/1=0.70773,1/2=1 "","V1","V2","V3","V4","V5","V6" "1",1,1,1,1,2,1
A=0.70773,B=1 A A A A B A
1/1=0.70773,1/2=1,2/1=1 1,1 1,1 1,1 1,1 2,1 1,1
0/1=0.70773,0/2=1,1/1=1 0,1 1,1 1,1 1,1 1,1 2,1 1,1
law/1=0.70773,law/2=1,2/1=1 "law","" 1,1 1,1 1,1 1,1 2,1 1,1
V1/1=0.70773,V1/2=1,V2/1=1 "V1";"V2" "1";1;1 "2";1;1 "3";1;1 "4";1;1 "5";2;1 "6";1;1
p/1=0.70773,p/2=1,q/1=1 ,f,e,d,c,b,a p,1,2,1,1,1,1 q,1,1,1,1,1,1
1/1=0.70773,1/2=1 a,b,c,d,e,f 1,1,1,1,2,1
0/1=0.70773,0/2=1 ,0,1,2,3,4,5 0,1,1,1,1,2,1
7/1=0.70773,7/2=1,x/1=1 {"assignment":[1,1,1,1,2,1],"sample":7} {"sample":8,"name":"x","assignment":[1,1,1,1,1,1]}
2/2=1,2/1=0.70773 {"meta":{}} {"assignment":{"e":2,"a":1,"b":1,"c":1,"d":1,"f":1}}
1/2=1,1/1=0.70773 {"assignment":{"4":2,"0":1,"1":1,"2":1,"3":1,"5":1}}
1/1=0.70773,1/2=1,2/1=1 [[1,1,1,1,2,1], [1,1,1,1,1,1]]
END
}

@test "a join that cannot be proved is refused, and the advice settles it" {
    while read -r advice rows; do
        [ -z "$(scores "$rows" units.csv)" ] || { echo "$rows"; cat out; false; }
        said "$advice"
    done <<'END'
--id code,law u,1 v,1 w,1 x,1 y,2 z,1
--key unit,law 1,1 2,1 3,1 4,1 5,2
--key ,0 0,1 1,1 2,1 3,1 4,2
--key "V1","V2" 1,1 1,1 1,1 1,1 2,1
--key 1,1 1,1 1,1 1,1 2,1 1,1 1,1
units {"assignment":[1,1,1,1,2]}
position {"assignment":{"0":1,"1":1,"2":1,"3":1,"4":2}}
END
    rows='"","law" "1",1 "2",1 "3",1 "4",1 "5",2 "6",1'
    [ -z "$(scores "$rows" shuffled.csv)" ]
    said '--key none says the first, and --key 1 the second'
    [ "$(scores "$rows" --key none shuffled.csv)" = '1=0.70773 2=1' ]
    # The unit whose field is 5 is c, and without it the rest are a P.
    [ "$(scores "$rows" --key 1 shuffled.csv)" = "$(scores 'VTD,law a,1 b,1 c,2 d,1 e,1 f,1' units.csv)" ]
    square=",0,1,2,3,4,5$(printf ' %s,1,1,1,1,2,1' 0 1 2 3 4 5)"
    [ -z "$(scores "$square" units.csv)" ]
    [ "$(scores "$square" --key header --pick 3 units.csv)" = '3/1=0.70773 3/2=1' ]
    [ "$(scores "$square" --key none --pick 4 units.csv)" = '2=1' ]
}

@test "numbers that count the units are their ids only where that is shown" {
    awk -v OFS=, '{ print NR == 1 ? "id" : NR - 2, $0 }' units.csv >counted.csv
    [ "$(scores ',law 0,1 1,1 2,1 3,1 5,1' counted.csv)" = '1=0.70773' ]
    [ -z "$(scores ',law 1,1 2,1 3,1 5,1' counted.csv)" ]
    [ "$(scores ',0,1,2,3,4,5 0,1,1,1,1,2,1 1,2,2,2,2,2,2' counted.csv)" = '0/1=0.70773 0/2=1 1/2=1' ]
    scores ',law 4,2 0,1 1,1 2,1 3,1 5,1' units.csv
    said '--key none is right instead'
}

@test "turned units that meet at a T are united in every plan" {
    awk 'BEGIN { print "wkt"; c = cos(-0.541); s = sin(-0.541)
        for (i = 0; i < 30; i++) { x = i % 6; y = 2 * int(i / 6) + x % 2; printf "\"POLYGON(("
            for (k = 0; k < 4; k++) { u = x + (k == 1 || k == 2); v = y + 2 * (k > 1); printf "%s%.17g %.17g", k ? "," : "", c * u - s * v, s * u + c * v }
            print "))\"" } }' >bricks.csv
    awk 'BEGIN { srand(1); for (p = 0; p < 20; p++) { printf "["; for (i = 0; i < 30; i++) printf "%s%d", i ? "," : "", 3 * rand(); print "]" } }' >chain
    for gaps in 0 0.001; do
        near "$(poly-dissolve --gaps $gaps --plans chain bricks.csv | poly-trapezoids --axis | awk -f "$POLY_SOURCE/contrib/awk/area.awk" | awk '{ sum += $2 } END { print sum }')" 1200 1e-5
    done
}

@test "a note says how a table was read, unless it is a key and one plan" {
    scores 'VTD,law e,2 a,1 b,1 c,1 d,1 f,1' units.csv
    [ ! -s err ]
    scores 'n,code,old,new 1,e,2,1 2,a,1,1 3,b,1,1 4,c,1,1 5,d,1,1 6,f,1,1' units.csv
    said "matched column code with the units' VTD, and read 2 plans: old, new; these columns are no plans: n"
}

@test "a bad line of JSON fails only its own plan" {
    printf '%s\n' '{"assignment":[1,1,1,' '{"assignment":[1,1,1,1,2,1]}' '{"assignment":[1,x]}' '{"steps":3}' '{"assignment":[1,1,1,1,1,1]}' >plans
    try 1 poly-dissolve --plans plans units.csv
    [ "$(awk '$1 == "shape" || $1 == "error" { printf "%s:%s ", $1, $2 }' out)" = 'error:1 shape:2/1 shape:2/2 error:3 error:4 shape:5/1 ' ]
}

@test "each plan from a pipe is answered before the next is sent, even if it fails" {
    coproc { poly-dissolve --distinct --plans - units.csv | poly-beer --keep | poly-l2; } 2>/dev/null
    ask() {
        echo "$1" >&"${COPROC[1]}"
        for _ in $(seq "$2"); do read -r -t 20 line <&"${COPROC[0]}"; done
    }
    echo ,a,b,c,d,e,f >&"${COPROC[1]}"
    ask p,1,1,1,1,2,1 4
    ask q,1,1 1
    [[ $line == 'error q '* ]]
    ask r,2,2,2,2,1,2 4
    [[ $line == 'l2 r/1 0.5214'* ]]
    input=${COPROC[1]}
    exec {input}>&-
}

@test "names that differ only in spelling get a warning, and ZZ is no district" {
    for pair in '1 01' '1 1.0' 'North NORTH' $'Z\xc3\xbcrich Zu\xcc\x88rich' 'Éire éire'; do
        scores "VTD,law a,${pair% *} b,${pair#* } c,2 d,2 e,2 f,2" units.csv
        said 'differ only in spelling'
    done
    scores 'VTD,law a,1 b,10 c,北 d,南 e,1.5 f,0' units.csv
    [ ! -s err ]
    [ "$(scores 'VTD,CDFP a,01 b,01 c,01 d,01 e,ZZ f,01' units.csv)" = '01=0.70773' ]
    said '"ZZ"'
    [ "$(scores 'VTD,cell a,AA b,AA c,AA d,AA e,ZZ f,AA' units.csv)" = 'AA=0.70773 ZZ=1' ]
}

@test "the Census Bureau's districts are numbered within a state or a county" {
    awk -F, -v OFS=, 'NR > 1 { $1 = (NR < 5 ? "09001" : "44003") "010100100" NR } 1' units.csv >blocks.csv
    keys=$(cut -d, -f1 blocks.csv | sed 1d)
    [ "$(scores "GEOID,CDFP $(sed -E 's/.+/&,01/' <<<"$keys")" blocks.csv)" = '09-01=1 44-01=1' ]
    [ "$(scores "BLOCKID|COUNTYFP|DISTRICT $(sed -E 's/^..(...).*/&|\1|7/' <<<"$keys")" blocks.csv)" = 'DISTRICT/09001-7=1 DISTRICT/44003-7=1' ]
    said 'no plans: COUNTYFP'
}

@test "plans come from a dBase file, and from the member of a zip file that --layer names" {
    needs_gdal
    printf '%s\n' VTD,law e,2 a,1 b,1 c,1 d,1 f,1 >law.csv
    sed 's/2$/1/' law.csv >whole.csv
    ogr2ogr law.dbf law.csv
    zip -q both.zip whole.csv law.csv
    poly-dissolve --plans law.csv units.csv >want
    poly-dissolve --plans law.dbf units.csv | cmp - want
    poly-dissolve --layer law.csv --plans both.zip units.csv | cmp - want
    try 1 poly-dissolve --plans both.zip units.csv
    said '--layer picks one'
}

@test "the ends of trips are found wherever they stand" {
    printf 'name,x,y\nwest,0,2\neast,3,2\nend,3,0\nstart,0,0\n' >stations.csv
    ends() { printf '%b' "$1" | poly-path --points stations.csv --trips - "${@:2}" <(echo "$U") 2>err | awk '{ printf "%s-%s ", $3, $4 }'; }
    [ "$(ends 'to,from\neast,west\n')" = '0-1 ' ]
    [ "$(ends '"","fish","from_id","to_id"\n"1","pike","west","east"\n')" = '0-1 ' ]
    [ "$(ends '"from" "to"\n"1" "east" "west"\n')" = '1-0 ' ]
    [ "$(ends 'end,start\nstart,west\n')" = '2-3 3-0 ' ]
    [ "$(ends 'n,a,b\n1,west,east\n' --columns from=b,to=a)" = '1-0 ' ]
    [ "$(ends '0,west,east\n1,east,end\n')" = '0-1 1-2 ' ]
    [ "$(ends ',0,1\n0,east,west\n')" = '1-0 ' ]
    [ "$(ends '0,1\neast,west\n')" = '1-0 ' ]
    [ "$(ends 'west,east,pike\n')" = '0-1 ' ]
    said 'no other column'
}

@test "fields reach tables and later commands, and never pass for results" {
    printf 'id,beer,remark,wkt\nu,cold,"=a b,%%#",%s\nv,,é,%s\n' "\"$U\"" "\"$BOW_TIE\"" >shapes.csv
    try 1 poly-beer --fields remark,beer,id --keep shapes.csv
    grep -qx 'field remark =a%20b,%25%23' out
    mv out stream
    try 1 poly-l2 --csv stream
    [[ $(sed -n 1p out) == *,rejected,remark,field_beer,field_id ]]
    [[ $(sed -n 2p out) == *",\"'=a b,%#\",cold,u" && $(sed -n 3p out) == *,é,,v ]]
    poly-triangulate --fields VTD,county,people units.csv >stream
    poly-beer --id VTD stream | grep -q '^beer e '
    poly-dissolve --by county --weight people stream | poly-beer --csv | grep -qx 'Lake 1,1,3,135,Lake 1'
    poly-beer --points stream --weight people <<<'POLYGON((0 0,3 0,3 2,0 2))' | grep -qx 'beerpoints 1 1 6 180'
    try 1 poly-beer --fields nope units.csv
    said 'the fields are VTD, people, county'
    try 1 poly-dissolve --weight voters stream
    said '--fields'
}

@test "a dotted name reaches into a property, unless one has that very name" {
    feature() { echo "{\"type\":\"Feature\",\"properties\":$1,\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1,0],[1,1]]]}}"; }
    { feature '{"a":{"b":{"c":3},"n":"p"}}'; feature '{"a":{"b":{"c":4},"n":"q"},"a.b.c":5}'; } >nested.geojson
    [ "$(poly-beer --id a.n --fields a.b.c --csv nested.geojson | cut -d, -f1,4 | xargs)" = 'id,a.b.c p,3 q,5' ]
    poly-dissolve --by a.n --weight a.b.c nested.geojson | poly-beer | grep -qx 'beerpoints q 1 1 5'
}

@test "shapes that have fields but no ids get a note" {
    try 0 poly-beer units.csv
    said 'numbered by their position in the file; --id names them by one of their fields: VTD, people, county'
    try 0 poly-beer --id VTD units.csv
    [ ! -s err ]
}

@test "every output is the same with --distinct as without" {
    needs_proj
    printf 'g,0,x,"%s"\n' 'POLYGON((5 0,7 2,7 0,5 2))' >>units.csv
    printf '{"name":"%s","assignment":[%s]}\n' p 1,1,1,1,2,1,3 q 2,2,2,2,1,2,3 p 1,1,1,2,2,2,3 r 1,1,1,1,2,1,3 s 1,1,1,2,2,2,3 >chain
    poly-dissolve --plans chain --fields county --weight people units.csv >all 2>err || true
    poly-dissolve --plans chain --fields county --weight people --distinct units.csv >once 2>err || true
    grep -qx 'same q/2 p/1' once
    while read -r pipeline; do
        for stream in all once; do bash -c "$pipeline" <$stream >$stream.out 2>err || true; done
        [ -s all.out ] && cmp all.out once.out || { echo "$pipeline"; false; }
    done <<'END'
poly-beer --each
poly-project | poly-beer --keep | poly-l2 --csv
poly-l1 --csv=points
poly-l2 --csv=pairs
poly-l2 --pairs --keep | poly-beer
poly-path --csv
poly-path --keep | poly-geojson --features paths
poly-project | poly-beer --keep | poly-geojson
poly-diagonals | poly-svg
poly-beer --id county
poly-dissolve --by county
grep -vE '^(point|domain)' | poly-beer --shard 1/2
grep -vE '^(point|domain)' | poly-beer --formula
END
}

@test "shapes are remembered beyond memory, and an unknown one is an error" {
    { printf 'poly 1\ndistinct\n'; for i in 1 2 3; do poly-generate round 50000 --seed $i | sed -E "1d; s/^(shape|end) [^ ]*/\1 s$i/"; done; echo 'same again s1'; } >stream
    try 0 poly-l1 --id none stream
    [ "$(grep ' again ' out | cut -d' ' -f3)" = "$(grep ' s1 ' out | cut -d' ' -f3)" ]
    TMPDIR=/nowhere try 1 poly-l1 --id none < <(cat stream; echo 'same last s3')
    said TMPDIR
    for command in poly-beer poly-svg; do
        try 1 $command < <(poly-triangulate <<<"$L"; printf 'same 2 1\nsame 3 9\n')
        said 'the shape 9, which did not come before it'
    done
}

@test "the recipes for Python and R give the scores that the commands do" {
    needs_proj
    needs_gdal
    if ! /usr/bin/python3 -c 'import geopandas' || ! command -v Rscript; then skip 'needs geopandas and sf'; fi
    samples=$POLY_SOURCE/contrib/samples
    poly-project --to EPSG:5070 --id precinct --fields voters "$samples/precincts.zip" |
        poly-dissolve --plans "$samples/plans.csv" --weight voters | poly-beer --keep | poly-l2 --csv >want
    Rscript - "$POLY_SOURCE" >got <<'END'
source_folder <- commandArgs(TRUE)[1]
source(file.path(source_folder, "contrib/recipes/score_plans.R"))
units <- sf::st_read(file.path("/vsizip", source_folder, "contrib/samples/precincts.zip"), quiet = TRUE)
plans <- read.csv(file.path(source_folder, "contrib/samples/plans.csv"))
scores <- score_plans(sf::st_transform(units, 5070), plans[match(units$precinct, plans$precinct), -1], "voters")
cat(sprintf("%.12g\n", scores$l2points[scores$plan == 2 & scores$district == "1"]))
END
    near "$(cat got)" "$(awk -F, '$1 == "hooks/1" { print $3 }' want)" 1e-6
    /usr/bin/python3 -B "$POLY_SOURCE/contrib/recipes/chain.py" "$samples/precincts.zip" voters EPSG:5070 6 >steps
    [ "$(wc -l <steps)" -eq 12 ]
    PYTHONPATH=$POLY_SOURCE/contrib/recipes /usr/bin/python3 -B - "$samples" >got <<'END'
import sys, pathlib, chain, geopandas, pandas
units = geopandas.read_file(sys.argv[1] + "/precincts.zip").to_crs(5070)
plans = pandas.read_csv(sys.argv[1] + "/plans.csv", index_col="precinct").loc[units.precinct]
scorer = chain.Scorer(units, "voters", pathlib.Path("."))
print([scorer.score(plans[name]) for name in ("hooks", "blocks", "hooks")][2]["1"]["l2points"])
scorer.close()
END
    near "$(cat got)" "$(awk -F, '$1 == "hooks/1" { print $3 }' want)" 1e-6
}

@test "a chain that starts again under the same names gets one warning" {
    printf '{"sample":%s,"assignment":[1,1,1,1,2,1]}\n' 1 2 3 >chain
    try 0 poly-dissolve --plans chain units.csv
    [ "$(grep -c 'share ids' err)" -eq 0 ]
    cat chain chain chain >chains
    try 0 poly-dissolve --plans chains units.csv
    [ "$(grep -c 'a later plan is called "1", as the first is' err)" -eq 1 ]
}
