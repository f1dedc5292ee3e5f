# The number of rotating trapezoids that stand on each edge. A trapezoid is listed once, and so
# counts for both its bottom and its top.
#   poly-trapezoids FILE | awk -f trapezoids-per-edge.awk        prints: ID EDGE COUNT
$1 == "shape" { id = $2; edges = 0 }
$1 == "corner" { count[edges++] = 0 }
$1 == "rotating" { count[$2]++; count[$3]++ }
$1 == "end" && $3 != "abandoned" {
    for (i = 0; i < edges; i++)
        print id, i, count[i]
}
