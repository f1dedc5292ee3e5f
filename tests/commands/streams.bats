#!/usr/bin/env bats
# The poly format: records are passed on, checked, and used.
load helpers

@test "each stage passes its input on and adds only its own records" {
    echo "$U" | poly-triangulate >one
    poly-diagonals one >two
    poly-trapezoids two >three
    poly-trapezoids --axis three >four
    diff <(grep -v '^diagonal' two) one
    diff <(grep -v '^rotating' three) two
    diff <(grep -v '^trapezoid' four) three
    [ "$(grep -c '^triangle' one)" -eq 6 ]
    poly-triangulate four | poly-diagonals | poly-trapezoids | poly-trapezoids --axis | cmp - four
}

@test "results are passed on, a command replaces its own, and cat joins streams" {
    poly-beer --keep <<<"$U" >u
    poly-triangulate <<<"$L" >l
    cat u l | poly-l1 --keep | poly-beer --keep | poly-l2 >out
    [ "$(cut -d ' ' -f 1 out | xargs)" = 'l1 beer l2 l1 beer l2' ]
    poly-beer u >results
    try 1 poly-l2 results
    said --keep
    has beer 1 "$BEER_U"
}

@test "a stream saved in format version 1 opens whole" {
    for command in "${FILTERS[@]}" poly-svg 'poly-l2 --corners'; do
        try 0 bash -c "$command '$SAMPLES/version1.poly'"
        [ ! -s err ]
    done
    poly-triangulate "$SAMPLES/version1.poly" | cmp - "$SAMPLES/version1.poly"
    try 0 poly-l2 "$SAMPLES/version1.poly"
    has l2 U "$L2_U"
    try 1 poly-beer <<<'poly 2'
    said 'format version 1'
}

@test "comments, later fields and unknown records are kept, and change nothing" {
    echo "$L" | poly-trapezoids | sed -e '/^corner 2/a # a remark' -e '/^corner 5/a colour red' -e '/^corner\|^rotating/s/$/ 7 more # too/' >edited
    poly-triangulate edited | grep -v '^triangle' | cmp - edited
    try 0 poly-beer edited
    has beer 1 "$BEER_L"
}

@test "a stream cut at any byte gives an error and no number" {
    printf 'a\tPOLYGON((0 0,1.5 0,0 1))\n' | poly-triangulate | poly-diagonals | poly-trapezoids | poly-trapezoids --axis >whole
    stream=$(<whole)
    for ((length = 0; length <= ${#stream}; length++)); do
        printf %s "${stream:0:length}" >short
        try 1 poly-beer short
        [[ $(<out) != beer* && -s err ]]
    done
}

@test "a cut shape in a pipeline spoils neither the next one nor a later stage" {
    { poly-generate regular 200 | poly-trapezoids >long; head -n 30000 long; poly-trapezoids <<<"$L"; } >in
    try 1 poly-triangulate in
    grep -qx 'end regular-200 abandoned' out
    mv out passed
    try 1 poly-beer passed
    has beer 1 "$BEER_L"
    lacks '^beer regular' out
}

@test "missing, repeated and changed records are errors" {
    echo "$U" | poly-triangulate | poly-diagonals | poly-trapezoids --axis >base
    poly-trapezoids base >all
    while read -r kind file command; do
        line=$(grep -n "^$kind" "$file" | sed -n '3s/:.*//p')
        for edit in d p 's/ [0-9]*$/ 99/' 's/ [0-9]*$//' 's/\( [0-9]*\)\( [0-9]*\)$/\2\1/'; do
            sed "$line$edit" "$file" >edited
            cmp -s edited "$file" && continue
            try 1 "$command" edited
            said 'shape 1: '
            lacks '^(beer|l1|l2) |^end 1$' out
        done
    done <<'END'
triangle all poly-beer
rotating all poly-beer
rotating all poly-l2
trapezoid all poly-l1
diagonal base poly-trapezoids
END
    sed '/^corner 3/d' all >edited
    try 1 poly-beer edited
    said 'expected corner 3'
}

@test "records may come in any order, and trapezoids from either edge" {
    echo "$U" | poly-triangulate | poly-trapezoids >all
    {
        grep -E '^(poly|shape|ring|corner)' all
        awk '$1 == "triangle"; $1 == "rotating" { print $1, $3, $2, $5, $4, $7, $6, $9, $8 }' all | sort -k 4
        echo 'end 1'
    } >shuffled
    try 0 poly-l2 shuffled
    has l2 1 "$L2_U"
}

@test "supplied triangles are kept as they are" {
    poly-triangulate <<<'POLYGON((0 0,4 -1,8 0,4 1))' | grep -v '^triangle' | sed '/^end/i triangle 0 1 2\ntriangle 0 2 3' >thin
    poly-triangulate thin | cmp - thin
    try 0 poly-l2 thin
    has l2 1 "$(poly-l2 --formula <<<'POLYGON((0 0,4 -1,8 0,4 1))' | bc -l)"
}

@test "moved corners are measured afresh, unless records name them" {
    echo "$U" | poly-triangulate | awk '$1 == "corner" { $3 = -$3 } 1' >mirrored
    try 1 poly-beer mirrored
    said 'run the wrong way'
    grep -v '^triangle' mirrored >bare
    try 0 poly-l2 bare
    has l2 1 "$L2_U"
}

@test "results that name corners are dropped when the corners get other numbers" {
    echo "$U" | poly-beer --keep | poly-l2 --corners --keep | awk '$1 == "corner" { $3 = -$3 } 1' >mirrored
    try 0 poly-triangulate mirrored
    has beer 1 "$BEER_U"
    lacks '^l2corner' out
    echo "$SQUARE" | poly-beer --keep | sed '/^corner 2/s/1 1/-1 0.5/' >crossed
    try 0 poly-l1 --repair crossed
    [ "$(cut -d ' ' -f 1 out)" = l1 ]
}

@test "a result keeps its later fields, and a damaged one is an error" {
    try 0 poly-beer <<<$'beer a 0.5 0 more  fields # a remark\nl1 a 2 0'
    diff out <(printf '%s\n' 'beer a 0.5 0 more fields' 'l1 a 2 0')
    for line in 'l2 a 1 x' 'sees a 0.5 1 1 2' 'partial a l3 1 1 0.5 0 1 1 0123456789abcdef' 'partial a l2 1 1 0.5 0 1 1 012'; do
        try 1 poly-l2 <<<"beer b 1 0"$'\n'"$line"
        said "expected \"${line%% *} ID "
        lacks '^l2' out
    done
}

@test "--partial sums just the trapezoids given" {
    echo "$SQUARE" | poly-trapezoids | awk '$1 != "rotating" || $3 - $2 == 2' >opposite
    try 1 poly-beer opposite
    said --partial
    try 0 poly-beer --partial opposite
    has beer 1 0.666666666666666667
    echo "$SQUARE" | poly-trapezoids --axis | grep -v horizontal >half
    try 0 poly-l1 --partial half
    has l1 1 0.333333333333333333
    try 0 poly-l1 half
    has l1 1 0.666666666666666667
    echo "$U" | poly-trapezoids >all
    for parity in 0 1; do
        awk -v parity=$parity '$1 != "rotating" || NR % 2 == parity' all | poly-l2 --partial
    done >halves
    near "$(awk '{ sum += $3 } END { printf "%.17g", sum }' halves)" "$L2_U"
}

@test "diagonals have the successors and eta-edges of the definition" {
    echo 'POLYGON((0 0,4 0,4 4,2 1,0 3))' | poly-diagonals | grep '^diagonal 3 ' >out
    diff out - <<'END'
diagonal 3 4 1 4
diagonal 3 0 2 0
diagonal 3 1 0 1
diagonal 3 2 4 2
END
}

@test "a corner that is put into a touched edge is marked, and is no point of poly-vispairs" {
    echo 'POLYGON((0 0,4 0,4 4,0 4),(2 0,3 1,1 1))' | poly-triangulate >touching
    grep -qE '^corner 1 2 0 [0-9]+ 1$' touching
    try 0 poly-vispairs touching
    grep -qx 'vispairs 1 17 7' out
}

@test "a stream whose shape, ring or corner records are damaged gets their cause, and loses no other shape" {
    poly-triangulate <<<"$L"$'\n'"$U" >good
    while IFS='|' read -r cause edit; do
        try 1 poly-beer <(sed "$edit" good)
        said "$cause"
        [ "$(results)" = 2=0.70773 ]
    done <<'END'
outside any shape|2d
ring INDEX PART|3s/shell/shel/
expected ring 0|3s/ring 0/ring 1/
corner I X Y|4s/ 0 0 1 0$//
END
}
