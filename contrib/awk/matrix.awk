# The distances of each shape's pairs as a square table, with NA where there is no path.
#   poly-l2 --points FILE --pairs --keep SHAPE | awk -f matrix.awk >matrix.csv
# In R: as.matrix(read.csv("matrix.csv", row.names = 1, check.names = FALSE))
# Each shape gets a table of its own, with its id in the first cell. Of a stream that has both kinds
# of pair, it takes l2pair, unless it is run with -v kind=l1pair. Without --keep, points are called by
# their indices, and one that has no path to any other is missing.

# Undoes the escapes of a record, and quotes the text so that no spreadsheet runs it.
function cell(text,    plain, at) {
    while ((at = index(text, "%"))) {
        plain = plain substr(text, 1, at - 1) sprintf("%c", 16 * digit(text, at + 1) + digit(text, at + 2))
        text = substr(text, at + 3)
    }
    plain = plain text
    if (plain ~ /^[-=+@\t\r\n]/ && plain !~ /^[-+][0-9.]+$/)
        plain = "'" plain
    gsub(/"/, "\"\"", plain)
    return "\"" plain "\""
}

function digit(text, at) {
    return index("0123456789ABCDEF", toupper(substr(text, at, 1))) - 1
}

function add(point, called) {
    if (point in name)
        return
    name[point] = called == "" || called == "-" ? point : called
    for (k = ++count; k > 1 && order[k - 1] + 0 > point + 0; k--)
        order[k] = order[k - 1]
    order[k] = point
}

function finish(    i, j, line, pair, wanted) {
    wanted = kind != "" ? kind : "l2pair" in seen ? "l2pair" : "l1pair"
    for (i = 0; measured && i <= count; i++) {
        line = cell(i ? name[order[i]] : id)
        for (j = 1; j <= count; j++) {
            pair = wanted SUBSEP order[i < j ? i : j] SUBSEP order[i < j ? j : i]
            line = line "," (!i ? cell(name[order[j]]) : i == j ? 0 : pair in distance ? distance[pair] : "NA")
        }
        print line
    }
    count = measured = 0
    split("", name)
    split("", distance)
    split("", seen)
}

$1 == "shape" { finish(); id = $2; kept = 1 }
$1 == "point" { add($2, $6) }
$1 == "l1pair" || $1 == "l2pair" { add($3); add($4); distance[$1, $3, $4] = $5; seen[$1] }
$1 == "l1points" || $1 == "l2points" { id = $2; measured = 1; if (!kept) finish() }
$1 == "error" && !kept { finish() }
$1 == "end" { finish(); kept = 0 }
