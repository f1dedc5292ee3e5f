#!/usr/bin/env bats
# Formulas, corner terms, holes, points and shards, at the command line.
load helpers

# same_digits EXPRESSION DIGITS: the number on standard input is its value, rounded.
same_digits() {
    [ "$(bc -l <<<"scale = $2 + 20; d = ($(cat)) - ($1); d^2 * 10^(2 * $2) <= 0.25")" = 1 ]
}

@test "--formula gives the closed forms to 50 digits, on one line" {
    echo "$U" | poly-beer --formula --digits 50 | bc -l | tee number | same_digits '(17 + l(2)) / 25' 50
    grep -qxE '0\.[0-9]{50}' number
    echo "$SQUARE" | poly-l2 --formula --digits 50 | bc -l | same_digits '(2 + sqrt(2) + 5 * l(1 + sqrt(2))) / 15' 50
    echo "$L" | poly-trapezoids | poly-beer --formula | bc -l | same_digits '8 / 9' 30
}

@test "--formula keeps its digits where edges are nearly parallel" {
    thin='POLYGON((0 0,5 1e-13,5.1 1,0 0.9999999999999))'
    echo "$thin" | poly-beer --formula --digits 40 | bc -l | same_digits 1 40
    precise=$(echo "$thin" | poly-l2 --formula --digits 55 | bc -l)
    echo "$thin" | poly-l2 --formula --digits 20 | bc -l | same_digits "$precise" 20
}

@test "--formula agrees with the numbers on slanted shapes, at any scale" {
    printf '%s\n' 'POLYGON((0 0,4.1 0.3,3.7 3,2.2 1.1,0.4 2.6))' 'POLYGON((0 0,3e-60 1e-60,1e-60 1e-60,-1e-60 4e-60))' \
        'MULTIPOLYGON(((0 0,4 1,5 3,3 2,1 3)),((6 0,9 0,7 1)))' 'POLYGON((0 0,3e70 0,1e70 1e70,0 2e70))' >in
    for command in poly-beer poly-l2; do
        paste <("$command" --formula --digits 18 in | bc -l) <("$command" in) >both
        [ "$(wc -l <both)" -eq 4 ]
        while read -r formula _ _ number _; do near "$formula" "$number"; done <both
    done
    near "$(echo "$FRAME" | poly-beer --formula | bc -l)" "$BEER_FRAME" 1e-15
}

@test "a rejected shape leaves the formula valid" {
    try 1 poly-l2 --formula <<<"$FRAME"$'\n'"$U"
    said --holes=fill
    bc -l <out >lines 2>&1
    [ "$(head -n 1 lines)" = nan ]
    near "$(sed 1d lines)" "$L2_U" 1e-15
}

@test "every way of failing leaves one line of a formula, so that later shapes keep theirs" {
    echo "$L" >l.wkt
    poly-trapezoids l.wkt | sed '/^rotating 0 2/d' >incomplete
    poly-beer l.wkt >results
    echo "$BOW_TIE" | poly-triangulate >upstream 2>/dev/null || true
    for bad in incomplete results upstream missing; do
        try 1 poly-beer --formula --digits 5 l.wkt $bad l.wkt
        [ "$(bc -l <out 2>&1 | xargs)" = '0.88889 nan 0.88889' ]
    done
}

@test "--formula gives the same digits under BusyBox's bc" {
    printf '%s\n' 'POLYGON((0 0,4 1,1 1,1 3))' "$BOW_TIE" >in # that bc is slow
    for command in poly-beer poly-l2; do
        try 1 "$command" --formula --digits 8 in
        bc -l <out >expected
        [ "$(wc -l <expected)" -eq 2 ]
        busybox bc -l <out 2>&1 | diff - expected
    done
}

@test "no argument in a formula has the name of a parameter that it is passed beside" {
    for command in poly-beer poly-l2; do
        "$command" --formula <<<"$L" | gawk '
            match($0, /^define (\w+)\(([^)]*)\)/, m) { parameters[m[1]] = ", " m[2] ", "; $0 = substr($0, RLENGTH + 1) }
            { for (line = $0; gsub(/\[[^][]*\]/, "@", line); ) ;
              while (match(line, /(\w*)\(([^()]*)\)/, m)) {
                  line = substr(line, 1, RSTART - 1) "@" substr(line, RSTART + RLENGTH)
                  if (!(m[1] in parameters)) continue
                  calls++
                  for (i = split(m[2], given, ", "); i > 1; i--)
                      if ((at = index(parameters[m[1]], ", " given[i] ", ")) && split(substr(parameters[m[1]], 1, at), before, ",") - 1 < i) { print; bad = 1 }
              } }
            END { exit bad || calls < 40 }'
    done
}

@test "a convex shape has an index of exactly 1 by every route" {
    echo 'POLYGON((0 0,4.1 0.3,5.3 1.7,3.7 3,0.4 2.6,0.2 1.3))' >convex
    while read -r route; do
        [ "$(bash -o pipefail -c "$route" <convex)" = 'beer 1 1 0' ] || { echo "$route"; false; }
    done <<'END'
poly-beer
poly-beer --tolerance 0.1
poly-trapezoids | poly-beer
poly-diagonals | poly-trapezoids | poly-beer
poly-trapezoids | poly-beer --partial
for i in 1 2 3; do poly-beer --shard $i/3 convex; done | poly-beer
END
}

@test "a sum over 1 is an error, and is not passed off as 1" {
    echo "$U" >u.wkt
    for i in 1 2; do poly-beer --shard $i/2 u.wkt; done | awk '{ $6 += 0.25 } 1' >changed
    try 1 poly-beer changed
    said 'no index of this shape can be over 1'
    poly-trapezoids u.wkt >walked
    poly-diagonals u.wkt | poly-trapezoids | grep ^rotating | tail -n 1 >swept
    for command in poly-beer poly-l2 'poly-beer --formula'; do
        for edit in '/^rotating 0 2/p' '/^rotating 0 1/r swept'; do
            try 1 bash -c "sed '$edit' walked | $command --partial"
            said 'is repeated'
        done
    done
}

@test "--corners with --holes=fill names the corners of the stream that it stands in" {
    try 0 poly-l2 --corners --holes=fill --keep <<<'MULTIPOLYGON(((0 0,9 0,9 9,5 8,0 9),(1 1,7 1,7 7,1 7)),((2 2,5 2,3 3,2 5)),((10 0,12 0,12 1,11 1,11 2,10 2)))'
    [ "$(awk '$1 == "corner" { at[$2] = $3 " " $4 } $1 == "l2corner" { print $3, at[$3] == $4 " " $5 }' out | xargs)" = '3 1 16 1' ]
}

@test "results with no shape are no answer to an option that needs the shape" {
    echo "$U" >u.wkt
    for kind in beer l2 vispairs; do "poly-$kind" u.wkt >$kind; done
    for i in 1 2; do poly-beer --shard $i/2 u.wkt; done >shards
    while read -r -a words; do
        try 1 "${words[@]}"
        lacks '^(beer|l2|vispairs) ' out
    done <<'END'
poly-beer --formula shards
poly-beer --partial beer
poly-beer --shard 1/2 beer
poly-beer --shard 1/2 shards
poly-l2 --corners l2
poly-l2 --corners shards
poly-vispairs --grid 1 vispairs
poly-l1 --csv shards
poly-vispairs shards
END
    try 0 poly-beer beer
    cmp out beer
    try 0 poly-l1 beer u.wkt
    said 'some of the input has results but no shapes'
}

@test "--corners prints terms that add up to l2, by either route" {
    for before in cat 'poly-diagonals | poly-trapezoids'; do
        try 0 bash -c "$before | poly-l2 --corners" <<<"$U"
        has l2 1 "$L2_U"
        [ "$(awk '$1 == "l2corner" { print $3, $4, $5 }' out | xargs)" = '4 2 1 5 1 1' ]
        near "$(awk '$1 == "l2visible" { s += $3 } $1 == "l2corner" { s += $6 } END { printf "%.17g", s / 25 }' out)" "$L2_U"
    done
}

@test "holes are estimated around, filled or rejected" {
    for pair in 'l1 2.1252 2' 'l2 1.7080 1.56421629949416203'; do
        read -r kind sampled filled <<<"$pair"
        try 0 "poly-$kind" --tolerance 1e-4 <<<"$FRAME"$'\n'"$FRAME"$'\n'"$U"
        has "$kind" 1 "$sampled" 3e-4
        [ "$(awk '$2 == 1 && $4 > 0 && $4 <= 1e-4 * $3 || $2 == 3 && $4 == 0' out | wc -l)" -eq 2 ]
        [ "$(grep -c estimate err)" -eq 1 ]
        try 0 "poly-$kind" --holes=fill <<<'MULTIPOLYGON(((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2)),((1.2 1.2,1.8 1.2,1.5 1.8)))'
        has "$kind" 1 "$filled"
        try 1 "poly-$kind" --holes=reject <<<"$FRAME"$'\n'"$U"
        said 'shape 1: the shape has holes, the first at (1 1)'
        grep -q "^$kind 2 " out
    done
    try 0 poly-l1 --tolerance 1e-12 <<<"$FRAME"
    said 'out of reach'
    has l1 1 2.125 3e-4
    awk '{ exit !($4 > 1e-12 && $4 < 1e-3) }' out
    # So far out, doubles are an eighth apart, and samples would miss the mean by 4%.
    try 1 poly-l2 <(tr -d '\n' <<<"$FRAME" | sed 's/[0-3]/100000000000000&/g')
    said 'too coarse'
}

@test "a shape that one command rejects for its holes still reaches the next" {
    try 1 poly-l1 --holes=reject --keep <<<"$FRAME"
    mv out kept
    try 1 poly-beer kept
    has beer 1 "$BEER_FRAME"
}

@test "a part without holes stays exact beside one that has them" {
    try 0 poly-l1 <<<'MULTIPOLYGON(((0 0,1000 0,1000 1000,0 1000)),((-3 0,-1 0,-1 3),(-2 0.5,-1.5 0.5,-1.5 1)))'
    has l1 1 666.666666661 1e-11
}

@test "--tolerance estimates a large shape, within its error" {
    # Shadows are quick unless many reflex corners see far, as on a saw blade.
    awk 'BEGIN { n = 12000; t = 2 * atan2(0, -1) / n
        for (i = 0; i < n; i++) printf "%.17g %.17g\n", (1 + i % 2 * t) * cos(i * t), (1 + i % 2 * t) * sin(i * t) }' >beer
    poly-generate round 4000 >l2
    for kind in beer l2; do
        exact=$("poly-$kind" $kind | cut -d ' ' -f 3)
        try 0 "poly-$kind" --tolerance 1e-5 $kind
        awk -v exact="$exact" '$4 > 0 && $4 <= 1e-5 * $3 && ($3 - exact) ^ 2 <= (2 * $4) ^ 2 { held++ } END { exit held != 1 }' out
    done
}

@test "points come in any format" {
    echo "$U" >u.wkt
    while IFS= read -r text; do
        try 0 poly-vispairs --points <(printf '%b' "$text") u.wkt
        grep -qx 'vispairs 1 3 4' out || { echo "$text"; false; }
    done <<'END'
0.5 1.5\n2.5 1.5\n0.5 0.5\n0.5 0.5
\xef\xbb\xbfSurvey\r\nY;Name;X\r\n1,5;a;0,5\r\n1,5;b;2,5\r\n0,5;c;0,5\r\n0,5;d;0,5\r\n
MULTIPOINT(0.5 1.5,(2.5 1.5))\nPOINT Z(0.5 0.5 7)\n0101000000000000000000E03F000000000000E03F
id,wkt\na,POINT(0.5 1.5)\nb,POINT(2.5 1.5)\nc,\nd,"MULTIPOINT(0.5 0.5,0.5 0.5)"
{"type":"MultiPoint","coordinates":[[0.5,1.5],[2.5,1.5],[0.5,0.5]]}\n{"type":"Feature","geometry":{"type":"Point","coordinates":[0.5,0.5,7]}}
END
}

@test "--each gives what each point sees, and --clip leaves points out" {
    echo "$U" >u.wkt
    { cat "$SAMPLES/points.csv"; echo 'e,1.5,1.5'; } >points.csv
    try 1 poly-vispairs --points points.csv u.wkt
    said 'points.csv:6: the point (1.5 1.5) is outside the shape; --clip'
    try 0 poly-vispairs --points points.csv --clip --each u.wkt
    said 'left out 1 of 5'
    diff out - <<'END'
sees 1 0 0.5 1.5 1
sees 1 1 2.5 1.5 1
sees 1 2 0.5 0.5 2
sees 1 3 2.5 0.25 2
vispairs 1 3 4
END
    try 1 poly-vispairs --points <(printf '0 0\n1 x\n') u.wkt
    said ':2: column 2 should hold a number'
    [ "$(cut -d ' ' -f 1-3 out)" = 'error - poly-vispairs' ]
}

@test "--grid takes multiples of the step as they are written" {
    try 0 poly-vispairs --grid 0.1 --each <<<'POLYGON((0 0,0.3 0,0.3 0.7,0 0.7))'
    grep -qx 'vispairs 1 496 32' out
    grep -qx 'sees 1 31 0.3 0.7 31' out
}

@test "--point-set sums in any dimension" {
    while IFS='|' read -r expected text; do
        try 0 poly-l1 --point-set <(printf '%b' "$text")
        [ "$(xargs <out)" = "$expected" ]
    done <<'END'
l1sum 1 6 3|0\n1\n3
l1sum 1 20 3|0 0 0 0\n1 1 1 1\n1 2 3 4
l1sum 1 7 2|id;a;b;c\n1;0;0;0\n2;1,5;2,5;3
l1sum p 2 2 l1sum q 0 1|shape,x,y\np,0,0\np,1,1\nq,5,5
l1sum 1 6 2|POINT Z (0 0 0)\nPOINT Z (1 2 3)
END
    try 1 poly-l1 --point-set <<<$'a,b\nn/a,1\n2,3'
    said 'column 1 has a number here but text on line 2'
    try 1 poly-l1 --point-set <<<$'name,x\na,1\nb,2\nTotal,3'
    said 'row of totals'
}

@test "shards merge in any order to the single run's result" {
    { poly-generate coast 900; poly-generate star 6; poly-generate columns 12; } >in
    for kind in beer l2; do
        for i in 1 2 3 4 5; do "poly-$kind" --shard $i/5 in 2>/dev/null; done | sort -r -k 6 >shards
        try 0 "poly-$kind" shards
        "poly-$kind" in >single 2>/dev/null
        [ "$(cut -d ' ' -f 2 out | xargs)" = 'coast-900 star-6 columns-12' ]
        [ "$(wc -l <single)" -eq 3 ]
        while read -r _ id value _; do has "$kind" "$id" "$value" 1e-14; done <single
    done
}

@test "a missing, repeated, foreign or cut shard is an error" {
    poly-generate coast 200 --wkt >in
    for i in 1 2 3; do poly-beer --shard $i/3 in >$i; done
    sed 's/((1 0,/((1.01 0,/; s/,1 0))/))/' in | poly-beer --shard 3/3 >moved
    poly-beer --shard 3/4 in >of-four
    poly-l2 --shard 3/3 in >of-l2
    head -c -3 3 >short
    while IFS='|' read -r cause files; do
        try 1 bash -c "cat $files | poly-beer"
        said "$cause"
        lacks '^beer' out
    done <<'END'
shard 2 of 3 is missing|1 3
shard 3 of 3 is repeated|1 3 2 3
foreign|1 2 moved
foreign|1 2 of-four
another command|1 2 of-l2
cut off|1 2 short
END
}

@test "poly-beer --corners shares out the pairs that do not see each other" {
    try 0 poly-beer --corners <<<"$L"$'\n'"$U"$'\n'"$SQUARE"
    # The L hides half the pairs between its two arms, each way: 1 of 9.
    near "$(awk '$1 == "beercorner" && $2 == 1 && $3 == 3 && $4 == 1 && $5 == 1 { print $6 }' out)" 1
    for corner in 4 5; do
        near "$(awk -v i=$corner '$1 == "beercorner" && $2 == 2 && $3 == i { printf "%.17g", 1 - 2 * $7 }' out)" "$BEER_U"
    done
    has beer 2 "$BEER_U"
    [ "$(grep -c ^beercorner out)" -eq 3 ]
    poly-generate coast 500 | poly-beer --corners >out
    near "$(awk '$1 == "beercorner" { sum += $7 } $1 == "beer" { sum += $3 } END { printf "%.17g", sum }' out)" 1
    try 0 poly-beer --corners <(poly-trapezoids <<<"$U")
    has beer 1 "$BEER_U"
    [ "$(poly-beer --corners --keep <<<"$U" | poly-svg | grep -c '<circle')" -eq 2 ]
    try 1 poly-beer --corners <<<$'frame\t'"$FRAME"
    said 'shape frame: the shape has holes'
}

@test "straight corners change no result, and corners keep their numbers" {
    # The U, with each edge cut into 32.
    tr -d 'A-Z()' <<<"$U" | awk -F, '{ for (i = 1; i < NF; i++) { split($i, a, " "); split($(i + 1), b, " ")
        for (k = 0; k < 32; k++) print a[1] + (b[1] - a[1]) * k / 32, a[2] + (b[2] - a[2]) * k / 32 } }' >dense
    poly-beer --corners --keep dense | poly-l2 --corners >out
    has beer 1 "$BEER_U"
    has l2 1 "$L2_U"
    [ "$(awk '/corner/ { print $1, $3, $4, $5 }' out | xargs)" = 'beercorner 128 2 1 beercorner 160 1 1 l2corner 128 2 1 l2corner 160 1 1' ]
}

@test "many points along a wall are counted exactly" {
    awk 'BEGIN { for (i = 0; i < 3000; i++) print i / 1024, 1; print 1.5, 1.75 }' >street
    try 0 poly-vispairs --points street <<<'POLYGON((0 0,3 0,3 2,0 2),(1 1,2 1,2 1.5,1 1.5))'
    # All on the street see each other. The last point sees only x <= 0 and x >= 3.
    has vispairs 1 $((3000 * 2999 / 2 + 1)) 0
}

@test "--straight is the mean over all pairs, across holes and parts" {
    pair='MULTIPOLYGON(((0 0,1 0,1 1,0 1)),((2 0,3 0,3 1,2 1)))'
    try 0 poly-l2 --straight <<<"$L"$'\n'"$FRAME"$'\n'"$pair"
    has l2straight 1 0.984876929311139059
    has l2straight 2 1.65135182136762622
    # In a row of three squares, the pairs between the outer two are what is left of all pairs.
    has l2straight 3 "$(for n in 1 2 3; do echo "POLYGON((0 0,$n 0,$n 1,0 1))"; done | poly-l2 |
        awk '{ m[NR] = $3 } END { printf "%.17g", (9 * m[3] - 8 * m[2] + 3 * m[1]) / 4 }')"
    lacks . err
    try 0 poly-l2 --straight --holes=fill <<<"$FRAME"
    has l2straight 1 1.56421629949416203
    [ "$(poly-l2 --keep <<<"$L" | poly-l2 --straight --csv | head -n 1)" = id,l2,l2straight,l2_error,l2straight_error,connected ]
    try 0 poly-l2 --straight <<<'POLYGON((0 0,3 0,3 1e-7,0 1e-7))'
    awk '{ exit !($4 > 0 && $4 < 0.1 && ($3 - 1) ^ 2 <= $4 ^ 2) }' out
    said 'lost digits'
    try 2 poly-l2 --straight --corners <<<"$L"
}

@test "a large convex part is measured round its boundary, in shards too" {
    # The mean distance in a unit disc is 128 / (45 pi), and a regular polygon of the same area is very near it.
    awk 'BEGIN { n = 20000; t = 2 * atan2(0, -1) / n; r = sqrt(t / sin(t))
        for (i = 0; i < n; i++) printf "%.17g %.17g\n", r * cos(i * t), r * sin(i * t) }' >disc
    try 0 poly-l2 disc
    has l2 1 0.905414787367226799
    try 0 poly-l2 <(for i in 1 2; do poly-l2 --shard $i/2 disc; done)
    has l2 1 0.905414787367226799
}
