# The longest diagonal of each shape.
#   poly-diagonals FILE | awk -f longest-diagonal.awk        prints: ID I J LENGTH
$1 == "shape" { id = $2; longest = 0 }
$1 == "corner" { x[$2] = $3; y[$2] = $4 }
$1 == "diagonal" && $2 < $3 {
    squared = (x[$2] - x[$3]) ^ 2 + (y[$2] - y[$3]) ^ 2
    if (squared > longest) {
        longest = squared
        ends = $2 " " $3
    }
}
$1 == "end" && $3 != "abandoned" && longest > 0 { printf "%s %s %.15g\n", id, ends, sqrt(longest) }
