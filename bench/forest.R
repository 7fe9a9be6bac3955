# Scores Forest beside this package on Beiwe's cycle, on the first week of each life in phones.R.
#
#   Rscript bench/forest.R --python=PYTHON [--keep=FOLDER] [--save=yes]
#
# That Python needs Forest: pip install beiwe-forest. Its summaries take long, and those that are
# already in FOLDER are not made again.
source("bench/phones.R")

folder <- option("keep", tempfile())
design <- "on1-off10"
# Forest's column for each measure, and what turns it into our unit. It counts no trips.
forest_columns <- data.frame(
  measure = setdiff(names(tolerance), "TripsFromHome"),
  column = c(
    "home_time", "dist_traveled", "radius", "max_dist_home", "num_sig_places", "entropy",
    "total_flight_time"
  ),
  factor = c(60, 1000, 1000, 1000, 1, 1, 60)
)

write_as_beiwe <- function(fixes, folder) {
  dir.create(folder, recursive = TRUE)
  rows <- data.frame(
    timestamp = sprintf("%.0f", 1000 * as.double(fixes$time)),
    `UTC time` = format(fixes$time, "%Y-%m-%dT%H:%M:%S.000"), fixes[c("latitude", "longitude")],
    altitude = 0, accuracy = fixes$accuracy, check.names = FALSE
  )
  hours <- split(rows, format(fixes$time, "%Y-%m-%d %H_00_00.csv"))
  for (name in names(hours)) data.table::fwrite(hours[[name]], file.path(folder, name))
}

# Forest's days, or NULL where it fails.
forest_days <- function(fixes, name) {
  output <- file.path(folder, name)
  if (!dir.exists(output)) {
    study <- tempfile()
    write_as_beiwe(fixes, file.path(study, "person", "gps"))
    system2(option("python", "python3"), c("bench/time-forest.py", study, output, "UTC"), FALSE)
  }
  file <- list.files(output, "^person[.]csv$", full.names = TRUE, recursive = TRUE)
  if (length(file)) {
    days <- utils::read.csv(file[1])
    cbind(days, date = as.Date(ISOdate(days$year, days$month, days$day)))
  }
}

week_cases <- function(path) {
  life <- dense_life(path, days = 7)
  ours <- life_cases(life, design, c("matched", "GLC", "LI"))
  ours <- ours[ours$measure %in% forest_columns$measure, ]
  # Forest does not finish on an unbroken trace, so its truth lacks 20 s of each half hour.
  truth <- forest_days(thin_gps(life, 1780, 20), paste0(basename(path), "-truth"))
  result <- forest_days(thin_gps(life, design = design), paste0(basename(path), "-cycle"))
  if (is.null(truth) || is.null(result)) {
    message("Forest failed on ", basename(path), ", who is left out for every method.")
    return(NULL)
  }
  theirs <- ours[ours$method == "LI", ]
  theirs[c("method", "lower", "upper")] <- list("Forest", NA, NA)
  own <- forest_columns[match(theirs$measure, forest_columns$measure), ]
  values <- function(days) {
    cells <- cbind(match(theirs$date, days$date), match(own$column, forest_columns$column))
    own$factor * as.matrix(days[forest_columns$column])[cells]
  }
  theirs[c("truth", "estimate")] <- list(values(truth), values(result))
  cbind(person = basename(path), rbind(ours, theirs))
}

cases <- do.call(rbind, lapply(lives(), week_cases))
scores <- summarise_cases(cases, c("design", "method", "measure"), score_lives)
show_table(side_by_side(scores, "measure", "method", "error"), "Error, in percent:")
save_result(scores, "forest")
