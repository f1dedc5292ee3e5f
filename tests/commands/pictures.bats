#!/usr/bin/env bats
# poly-svg.
load helpers

# texts: the text of the picture in `out`, a line for each element.
texts() {
    xmllint --noout out
    grep -o '<text[^>]*>[^<]*' out | sed 's/.*>//'
}

@test "poly-svg draws each kind of record, as well-formed XML" {
    try 0 poly-svg "$SAMPLES/version1.poly"
    xmllint --noout out
    for class in shape triangles diagonals vertical horizontal rotating points corners panel; do
        [ "$(grep -c "class=\"$class\"" out)" -eq 2 ]
    done
    grep -q 'beer 0.707726' out
}

@test "the rotating trapezoids that poly-svg draws fill the shape, at any angle" {
    for angle in 0 33 45 90 -100; do
        echo "$U" | poly-svg --angle $angle | sed -n 's/^<path fill="#[0-9a-f]*" d="M\(.*\)Z.*/\1/p' | tr L ' ' >quadrilaterals
        area=$(awk '{ a = ($5 - $1) * ($8 - $4) - ($6 - $2) * ($7 - $3); s += (a < 0 ? -a : a) / 2 } END { print s }' quadrilaterals)
        near "$area" "$(bc -l <<<'5 * (304 / 3)^2')" 1e-3
    done
}

@test "poly-svg escapes ids, and shows what was rejected" {
    printf '</text><script>&"\xff\x01\t%s\nbad\t%s\n' "$L" "$BOW_TIE" >in
    try 1 poly-svg in
    xmllint --noout out
    grep -qF '&lt;/text&gt;&lt;script&gt;&amp;&quot;ÿ' out
    grep -q 'edges cross' out
}

@test "poly-svg draws a line for each diagonal that is no edge" {
    poly-diagonals <<<"$U" >stream
    inner=$(awk '$1 == "diagonal" && $2 < $3 && $3 - $2 != 1 && $3 - $2 != 7' stream | wc -l)
    moves() { poly-svg | grep -o 'M[-0-9]' | wc -l; }
    [ "$inner" -gt 0 ]
    [ $(($(moves <stream) - $(grep -v ^diagonal stream | moves))) -ge "$inner" ]
}

@test "a grid is filled cells that cover the shape, coloured from the least value to the greatest" {
    poly-l1 --grid 0.25 --each --keep <<<"$U" >stream
    for edit in '' '/^domain/d'; do
        try 0 poly-svg <(sed "$edit" stream)
        lacks '<circle' out
        area=$(sed -n '/class="cells"/,/<\/g>/p' out | grep -o 'M[^Z]*' | tr MHV '   ' | awk '{ s += ($3 - $1) * ($2 - $4) } END { print s }')
        near "$area" "$(bc -l <<<"$(grep -c ^l1each stream) * (304 / 12)^2")" 1e-3
        for text in 'mean L1 distance, in units' "$(awk '/^l1each/ { print $6 }' stream | sort -g | awk 'END { printf "%.4g", $1 }')"; do
            texts | grep -qxF "$text"
        done
        grep -q '<path fill="#281e6e"' out
        grep -q '<path fill="#fae128"' out
    done
}

@test "other points are dots whose areas follow their weights, with a panel for each measure" {
    printf 'x y w\n2 1 1\n1 2 4\n' >points
    poly-beer --points points --weight w --each --keep <<<"$L" | poly-l2 --each --keep | poly-svg >out
    [ "$(grep -c 'class="panel"' out)" -eq 2 ]
    [ "$(grep -c 'class="colour-bar"' out)" -eq 2 ]
    [ "$(grep -o ' r="[0-9.]*' out | cut -d '"' -f 2 | xargs)" = '8 4 8 4' ]
    texts | grep -q '^a weight of 4'
}

@test "every panel has a true scale bar with its unit, every layer a legend, and an estimate its error" {
    echo 'SRID=3035;POLYGON((0 0,3e4 0,3e4 3e4,0 3e4),(1e4 1e4,2e4 1e4,2e4 2e4,1e4 2e4))' |
        poly-triangulate | poly-diagonals | poly-trapezoids | poly-trapezoids --axis | poly-l2 --keep 2>err |
        sed 's/^crs .*/crs EPSG:3035 metre declared/' | poly-svg >out
    texts | grep -qx '10 km'
    near "$(grep 'class="scale"' out | sed 's/.*v5h\([0-9.]*\).*/\1/')" 101.33
    texts | grep -qE '^l2 17[01][0-9]{2}(\.[0-9])? ± [0-9.]+ m$'
    [ "$(grep -c 'class="legend"' out)" -eq 5 ]
}

@test "an invalid shape is drawn with its fault marked, also when it was rejected upstream" {
    try 1 poly-beer --keep <<<"$BOW_TIE"
    mv out stream
    for input in stream <(echo "$BOW_TIE"); do
        try 1 poly-svg "$input"
        grep -q 'class="rejected".* d="M18 322L322 18L322 322L18 18' out
        [ "$(grep 'class="fault"' out | grep -o 'c[xy]="[0-9]*' | cut -c 5- | xargs)" = '170 170' ]
    done
    try 1 poly-l1 stream
    [ "$(cut -d ' ' -f 1 out)" = error ]
}

@test "a sheet of 441 shapes is not shrunk, and has no text under 12 pixels" {
    for i in {1..441}; do printf 's%d\t%s\n' "$i" "$L"; done | poly-beer --keep | poly-svg >out
    [ "$(texts | grep -c '^beer 0.888889$')" -eq 441 ]
    read -r _ _ inner _ width _ < <(sed 1q out | grep -oE '(viewBox|width|height)="[^"]*' | cut -d '"' -f 2 | xargs)
    [ "$inner" -eq "$width" ]
    [ "$(grep -o 'font-size="[0-9]*' out | cut -d '"' -f 2 | sort -n | sed -n 1p)" -ge 12 ]
}

@test "poly-svg gives a whole picture or fails, however little memory it has" {
    [ -z "${POLY_LINK:-}" ] || skip "the sanitizers need more address space than that"
    poly-generate columns 200 >hall
    poly-path -j1 --points <(poly-generate points 20000 hall) --keep hall >routes
    poly-svg -j1 routes >whole
    for kilobytes in $(seq 6000 1000 60000); do
        if (ulimit -v "$kilobytes" && poly-svg -j1 routes >some 2>err); then break; fi
    done
    [ "$kilobytes" -gt 6000 ]
    cmp whole some
}
