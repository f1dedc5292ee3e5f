# Each shape of a stream as WKT, in a table with tabs that a GIS opens.
#   poly-beer --keep FILE | awk -f wkt.awk >shapes.tsv        prints: ID WKT
# Ids stay as the stream has them, with %20 for a blank. Each shape keeps the coordinates that it has.
function close_ring() {
    if (first != "") text[++n] = "," first ")"
    first = ""
}
BEGIN { print "id\tWKT" }
$1 == "shape" { n = 0; first = "" }
$1 == "ring" { close_ring(); text[n + 1] = $4 == "hole" ? ",(" : n ? "),((" : "(("; n++ }
$1 == "corner" {
    text[++n] = (first == "" ? "" : ",") $3 " " $4
    if (first == "") first = $3 " " $4
}
$1 == "end" && $3 != "abandoned" && n {
    close_ring()
    id = $2
    gsub(/"/, "%22", id)
    if (id ~ /^[-=+@]/ && id !~ /^[-+][0-9.]+$/) id = "'" id # so that no spreadsheet runs it
    printf "%s\tMULTIPOLYGON(", id
    for (i = 1; i <= n; i++) printf "%s", text[i]
    print "))"
    n = 0
}
