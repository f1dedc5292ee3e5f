#!/usr/bin/env bats
# Real and hard shapes against values from an independent program, where those are at hand.
load helpers

@test "districts and coasts hold to 1e-12" {
    needs_data districts.tsv
    for set in districts coasts; do
        for kind in beer l1 l2; do
            "poly-$kind" "$POLY_DATA/$set.tsv" 2>/dev/null | tee out | matches $set.expected.tsv $kind 1e-12
            [ "$(wc -l <out)" -eq "$(($(wc -l <"$POLY_DATA/$set.tsv") - 1))" ]
        done
    done
}

@test "hard and earcut hold to 1e-11 by every route" {
    needs_data hard.tsv
    for set in hard earcut; do
        poly-triangulate "$POLY_DATA/$set.tsv" >triangles
        poly-trapezoids triangles >walked
        poly-diagonals triangles | poly-trapezoids >swept
        poly-trapezoids --axis triangles >axes
        for file in "$POLY_DATA/$set.tsv" walked swept; do
            poly-beer "$file" | matches $set.expected.tsv beer 1e-11
            poly-l2 --holes=fill "$file" | matches $set.expected.tsv l2 1e-11
        done
        poly-l1 --holes=fill axes | matches $set.expected.tsv l1 1e-11
        poly-l2 --holes=fill --corners triangles | matches $set.expected.tsv l2 1e-10
    done
}

@test "diagonals and visible pairs are counted exactly" {
    needs_data hard.pairs.tsv
    poly-diagonals "$POLY_DATA/hard.tsv" | awk '$1 == "diagonal" { n++ } $1 == "end" { print "diagonals", $2, n / 2; n = 0 }' |
        matches hard.pairs.tsv diagonals 0
    poly-vispairs "$POLY_DATA/hard.tsv" | matches hard.pairs.tsv vispairs 0
    for set in britain pixels columns; do
        poly-vispairs --points "$POLY_DATA/points/$set.xy" "$POLY_DATA/points/$set.tsv"
    done | matches points/expected.tsv vispairs 0
}

@test "an invalid shape gets a located error, or what GEOS makes of it" {
    needs_data earcut-invalid.tsv
    try 1 poly-beer "$POLY_DATA/earcut-invalid.tsv"
    [ "$(wc -l <out)" -eq 25 ]
    [ "$(grep -cE 'shape .*\(-?[0-9.]+ -?[0-9.]+\)' err)" -eq "$(grep -c ^error out)" ]
    grep ^beer out >accepted
    [ "$(wc -l <accepted)" -ge 6 ]
    ogr2ogr -f GeoJSON -makevalid /vsistdout/ "$POLY_DATA/earcut-invalid.tsv" 2>/dev/null | poly-beer >out 2>err || true
    while read -r _ id value _; do has beer "$id" "$value" 1e-9; done <accepted
}

@test "a world map goes from file to table" {
    needs_data geojson
    needs_proj
    poly-project "$POLY_DATA/geojson/countries.geojson" | poly-beer --repair --csv >table
    [ "$(awk -F, 'NR > 1 && $2 > 0.01 && $2 <= 1' table | wc -l)" -eq 241 ]
    poly-project "$POLY_DATA/geojson/MD-3.geojson" | poly-beer --keep | poly-l2 >out
    has beer 1 0.163164 1e-4
    has l2 1 47756.9 1e-4
}

@test "the straight-line means of the districts hold to 1e-12" {
    needs_data districts.straight.tsv
    poly-l2 --straight "$POLY_DATA/districts.tsv" | matches districts.straight.tsv l2straight 1e-12
}

@test "the means over block groups, and every spot of the gallery, match an independent program" {
    needs_data people/expected.tsv
    grep -E '^(IL|MD|NC|OH|PA)-' "$POLY_DATA/districts.tsv" >districts
    for measure in beer l1 l2; do
        "poly-$measure" --points "$POLY_DATA/people/blockgroups.csv" --weight population --clip districts |
            matches people/expected.tsv "${measure}points" 1e-12
        "poly-$measure" --grid 0.04 --each "$POLY_DATA/plans/gallery.tsv" |
            awk -v kind=$measure '$1 == kind "each" { print kind, $3, $6 }' | matches plans/gallery.expected.tsv $measure 1e-12
    done
}

@test "the gallery's one partition lengthens some straight paths a little, and no taxicab path" {
    needs_data plans/gallery.dxf
    needs_gdal
    poly-l1 --room 3,5 --grid 0.04 --each "$POLY_DATA/plans/gallery.dxf" |
        awk '$1 == "l1each" { print "l1", $3, $6 }' | matches plans/gallery.expected.tsv l1 1e-12
    poly-l2 --room 3,5 --grid 0.04 "$POLY_DATA/plans/gallery.dxf" >with
    poly-l2 --grid 0.04 "$POLY_DATA/plans/gallery.tsv" | paste - with | awk '{ exit !($9 > $3 * (1 + 1e-9) && $9 < $3 * 1.0001) }'
}
