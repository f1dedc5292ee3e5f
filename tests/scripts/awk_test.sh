#!/bin/sh
# The awk recipes, under mawk and gawk.

L='POLYGON((0 0,2 0,2 1,1 1,1 2,0 2))'

# gives RECIPE EXPECTED COMMAND...: on the L, and then on a triangle.
gives() {
    recipe=$1 expected=$2
    shift 2
    for awk in mawk gawk; do
        assertEquals "$awk" "$expected" "$(printf 'L\t%s\nT\tPOLYGON((0 0,4 0,0 3))\n' "$L" | "$@" |
            $awk -f "$POLY_SOURCE/contrib/awk/$recipe.awk" | paste -sd ,)"
    done
}

test_degree() {
    gives degree 'L 0 5,L 1 3,L 2 3,L 3 5,L 4 3,L 5 3,T 0 2,T 1 2,T 2 2' poly-diagonals
}

test_matrix() {
    printf 'name,x,y\na b,0,0\npond,5,0\n=c,0,2\n' >"$SHUNIT_TMPDIR/points"
    for awk in mawk gawk; do
        assertEquals '"1","a b","pond","'"'"'=c" "a b",0,NA,2 "pond",NA,0,NA "'"'"'=c",2,NA,0' "$(
            echo 'MULTIPOLYGON(((0 0,2 0,0 2)),((5 0,6 0,5 1)))' | poly-l2 --points "$SHUNIT_TMPDIR/points" --pairs --keep 2>/dev/null |
                $awk -f "$POLY_SOURCE/contrib/awk/matrix.awk" | paste -sd ' '
        )"
    done
}

test_longest_diagonal() {
    gives longest-diagonal 'L 0 2 2.23606797749979,T 1 2 5' poly-diagonals
}

# Two edges of a triangle share two trapezoids: one ends, and one starts, at the third edge's angle.
test_trapezoids_per_edge() {
    for awk in mawk gawk; do
        assertEquals 'T 0 4,T 1 4,T 2 4' "$(printf 'T\tPOLYGON((0 0,4 0,0 3))\n' | poly-trapezoids |
            $awk -f "$POLY_SOURCE/contrib/awk/trapezoids-per-edge.awk" | paste -sd ,)"
    done
}

test_area() {
    gives area 'L 3 3,T 6 6' poly-trapezoids --axis
}

test_wkt() {
    gives wkt "$(printf 'id\tWKT,L\tMULTIPOLYGON(((0 0,2 0,2 1,1 1,1 2,0 2,0 0))),T\tMULTIPOLYGON(((0 0,4 0,0 3,0 0)))')" poly-triangulate
    stream=$(echo 'MULTIPOLYGON(((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2)),((5 0.1,6 0,6 1e-30)))' | poly-triangulate)
    assertEquals "$stream" "$(echo "$stream" | awk -f "$POLY_SOURCE/contrib/awk/wkt.awk" | poly-triangulate)"
}

# shellcheck disable=SC1091 # it is on the PATH
. shunit2
