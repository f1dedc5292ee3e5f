# What the command tests share. tests/run sets PATH and the POLY_ variables.
# shellcheck disable=SC2034 # the test files use these
bats_require_minimum_version 1.5.0

SQUARE='POLYGON((0 0,1 0,1 1,0 1,0 0))'
L='POLYGON((0 0,2 0,2 1,1 1,1 2,0 2,0 0))'
U='POLYGON((0 0,3 0,3 2,2 2,2 1,1 1,1 2,0 2,0 0))'
FRAME='POLYGON((0 0,3 0,3 3,0 3,0 0),(1 1,2 1,2 2,1 2,1 1))'
BOW_TIE='POLYGON((0 0,2 2,2 0,0 2,0 0))'
BEER_L=0.888888888888888889
BEER_U=0.707725887222397812
BEER_FRAME=0.605821698784996582
L2_U=1.43786873356019615
SAMPLES=$POLY_SOURCE/tests/data
FILTERS=(poly-triangulate poly-diagonals poly-trapezoids poly-beer poly-l1 poly-l2 poly-vispairs)

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

# needs_data FILE
needs_data() {
    [ -e "$POLY_DATA/$1" ] || skip "no reference data"
}

needs_proj() {
    [ -x "$POLY_BUILD/contrib/poly-project" ] || skip "built without PROJ"
}

# compile FILE: builds ./program against poly.h and the shared library alone. For a build that has
# none, $POLY_LINK gives the compiler and what to link with.
compile() {
    local compiler=(cc -L"$POLY_BUILD/lib/.libs" -lpoly -lm)
    [ -z "${POLY_LINK:-}" ] || read -r -a compiler <<<"$POLY_LINK"
    cp "$POLY_SOURCE/lib/poly.h" .
    "${compiler[0]}" -std=c11 -Wall -Wextra -Wpedantic -Werror -I. -o program "$1" "${compiler[@]:1}"
}

# try STATUS COMMAND...: leaves its output in the file `out`, and its messages in `err`.
try() {
    local expected=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ "$status" -eq "$expected" ] || { echo "status $status, not $expected: $*"; cat out err; return 1; }
}

# said TEXT: the last `try` had it in a message.
said() {
    grep -qF -- "$1" err || { echo "no \"$1\" in:"; cat err; return 1; }
}

# lacks PATTERN FILE
lacks() {
    [ -e "$2" ] && ! grep -E -- "$1" "$2"
}

# near GOT EXPECTED [TOLERANCE], relative.
near() {
    awk -v got="$1" -v want="$2" -v tolerance="${3:-1e-13}" \
        'BEGIN { exit !(got ~ /^[-0-9.]/ && (got - want) ^ 2 <= (tolerance * want) ^ 2) }' ||
        { echo "got \"$1\", not $2"; return 1; }
}

# has KIND ID VALUE [TOLERANCE]: the last `try` printed that result, once.
has() {
    near "$(id=$2 awk -v kind="$1" '$1 == kind && $2 "" == ENVIRON["id"] { n++; v = $3 } END { if (n == 1) print v }' out)" "$3" "${4:-1e-13}"
}

# matches TABLE COLUMN TOLERANCE: the records of that kind on standard input agree with every row.
matches() {
    awk -v kind="$2" -v tolerance="$3" '
        NR == 1 { for (i = 2; i <= NF; i++) if ($i == kind) column = i }
        NR == FNR { if (NR > 1 && $column != "-") { want[$1] = $column; rows++ }; next }
        $1 == kind && $2 in want {
            if (($3 - want[$2]) ^ 2 <= (tolerance * want[$2]) ^ 2) right++
            else print $2 ": got " $3 ", not " want[$2]
        }
        END { if (!rows || right != rows) { print kind ": " right + 0 " of " rows + 0; exit 1 } }' "$POLY_DATA/$1" -
}

needs_gdal() {
    grep -q '^#define GDAL_LIBRARY' "$POLY_BUILD/config.h" || skip "built without GDAL"
}

# results: the ids and values of the last `try`, to five digits, on one line.
results() {
    awk '$1 != "error" { printf "%s%s=%.5g", n++ ? " " : "", $2, $3 }' out
}
