# Cuts the Beiwe month to one fix every so many minutes, and scores each method against the
# default's estimate from the whole month.
#
#   Rscript bench/sparse.R [--methods=GLC,LI] [--save=yes]
source("bench/experiment.R")

fixes <- suppressMessages(read_gps(beiwe_month()))
measured <- function(fixes, method) {
  suppressWarnings(suppressMessages(mobility_measures(
    fixes, "America/New_York",
    method = method, seed = 1, valid = 2 / 3,
    measures = union(daily_measures, "AvgFlightLen")
  )))
}
whole <- measured(fixes, "matched")

thinned_cases <- function(minutes, method) {
  result <- measured(fixes[!duplicated(as.double(fixes$time) %/% (60 * minutes)), ], method)
  cases <- mobimpute:::compared_cases(whole, result, method, observed = 1)
  cbind(minutes, cases[cases$date %in% whole$date[whole$valid], ])
}

runs <- expand.grid(
  method = option("methods", c("matched", "GLC", "LI")), minutes = c(5, 12, 20, 30),
  stringsAsFactors = FALSE
)
cases <- do.call(rbind, .mapply(thinned_cases, runs, NULL))
scores <- summarise_cases(cases, c("minutes", "method", "measure"))
show_table(scores[scores$measure == "DistTravelled", ], "In percent:")
save_result(scores, "sparse")
