# The number of diagonals at each corner, edges included.
#   poly-diagonals FILE | awk -f degree.awk        prints: ID CORNER DEGREE
$1 == "shape" { id = $2; corners = 0 }
$1 == "corner" { degree[corners++] = 0 }
$1 == "diagonal" { degree[$2]++ }
$1 == "end" && $3 != "abandoned" {
    for (i = 0; i < corners; i++)
        print id, i, degree[i]
}
