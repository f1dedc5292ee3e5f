# Scores a matrix of plans, such as redist's get_plans_matrix() gives.
#
#   source("score_plans.R")
#   units <- sf::st_transform(sf::st_read("precincts.shp"), 5070)
#   score_plans(units, plans, weight = "voters")
#
# `units` is an sf data frame on a map. `plans` has a row for each unit, in the same order, and a
# column for each plan. With a `weight`, the scores are by people, and otherwise by area.
# It returns a data frame with a row for each district: its plan's column number, its name, and the
# columns of poly-l2 --csv.
score_plans <- function(units, plans, weight = NULL) {
  stopifnot(nrow(plans) == nrow(units), !isTRUE(sf::st_is_longlat(units)))
  folder <- tempfile()
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  files <- file.path(folder, c("units.csv", "plans.jsonl", "scores.csv"))

  # Hex WKB keeps every digit, so that units which fit still do.
  table <- data.frame(wkb = unlist(sf::st_as_binary(sf::st_geometry(units), hex = TRUE)))
  if (!is.null(weight)) table$weight <- units[[weight]]
  write.csv(table, files[1], row.names = FALSE)

  as_line <- function(plan) {
    cells <- ifelse(is.na(plan), "null", encodeString(as.character(plan), quote = '"'))
    sprintf('{"assignment":[%s]}', paste(cells, collapse = ","))
  }
  writeLines(apply(as.matrix(plans), 2, as_line), files[2])

  pipeline <- paste(
    "poly-dissolve --distinct --plans", shQuote(files[2]),
    if (!is.null(weight)) "--weight weight", shQuote(files[1]),
    "| poly-beer --keep | poly-l2 --csv >", shQuote(files[3])
  )
  status <- system2("bash", c("-o", "pipefail", "-c", shQuote(pipeline)))
  if (status != 0) stop("libpoly rejected some input; its messages say why")

  scores <- read.csv(files[3], colClasses = c(id = "character"))
  plan <- as.integer(sub("/.*", "", scores$id))
  cbind(plan, district = sub("^[^/]*/", "", scores$id), scores[-1])
}
