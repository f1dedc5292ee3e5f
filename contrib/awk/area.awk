# The area of each shape, from each of its two trapezoidations.
#   poly-trapezoids --axis FILE | awk -f area.awk        prints: ID VERTICAL HORIZONTAL
$1 == "shape" { id = $2; area["vertical"] = area["horizontal"] = 0 }
$1 == "trapezoid" { area[$2] += ($7 - $6) * (($10 - $8) + ($11 - $9)) / 2 }
$1 == "end" && $3 != "abandoned" { printf "%s %.15g %.15g\n", id, area["vertical"], area["horizontal"] }
