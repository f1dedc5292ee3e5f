#!/usr/bin/env bats
# Runs the seeded tests in ../properties.
load helpers

# property SCRIPT ARGUMENT
property() {
    python3 -B "$POLY_SOURCE/tests/properties/$1.py" "$2"
}

@test "invariance: the measures and stages of shapes" {
    property invariance shapes
}

@test "invariance: floors with walls of one line" {
    property invariance floors
}

@test "invariance: turned drawings with six decimals" {
    property invariance drawings
}

@test "invariance: unions of units" {
    property invariance units
}

@test "invariance: the index within a border" {
    property invariance borders
}

@test "combinations: each pair of the options of a measure" {
    for command in poly-beer poly-l1 poly-l2 poly-vispairs; do property combinations "$command"; done
}

@test "combinations: each pair of the options of another filter" {
    for command in poly-{triangulate,diagonals,trapezoids,path,longest,isovist,dissolve,svg}; do property combinations "$command"; done
}

@test "combinations: each pair of the options of a filter for maps" {
    needs_proj
    for command in poly-project poly-geojson; do property combinations "$command"; done
}

@test "geography: shapes all over the globe go to a map and back, as GDAL takes them" {
    needs_proj
    python3 -B "$POLY_SOURCE/tests/properties/geography.py"
}
