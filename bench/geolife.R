# Scores the methods on dense Geolife outings hidden by a duty cycle. Source this file for
# score_geolife(), or run it:
#
#   Rscript bench/geolife.R [--users=000,002] [--methods=GLC,LI] [--on=120] [--off=600]
#                           [--draws=100] [--save=yes] [--name=geolife]
#
# Outings begin and end inside an on-period of any cycle that divides 720 s.
source("bench/experiment.R")

# Outings show neither home nor routine.
outing_measures <- c(
  "DistTravelled", "RoG", "MaxDiam", "AvgFlightLen", "StdFlightLen", "AvgFlightDur",
  "StdFlightDur", "ProbPause"
)

geolife_outings <- function() {
  utils::read.csv(reference_data("geolife", "outings.csv"), colClasses = c(user = "character"))
}

# `...` goes to validate_imputation(). The time between two outings is left unfilled.
geolife_cases <- function(users, methods, on, off, ...) {
  outings <- geolife_outings()
  do.call(rbind, lapply(users, function(user) {
    own <- outings[outings$user == user, ]
    fixes <- utils::read.csv(reference_data("geolife", paste0(user, ".csv.gz")))
    cases <- people_cases(
      list(list(x = fixes, tz = "Asia/Shanghai")),
      on = on, off = off, method = methods, max_gap = on + off + 180, ...,
      by = data.frame(start = .POSIXct(own$start, "UTC"), end = .POSIXct(own$end, "UTC"))
    )
    cases[cases$measure %in% outing_measures, ]
  }))
}

# The scores of validate_imputation() by method and measure, over all outings of `users`.
score_geolife <- function(users = unique(geolife_outings()$user), methods = every_method,
                          on = 120, off = 600, draws = 100, ...) {
  cases <- geolife_cases(users, methods, on, off, draws = draws, ...)
  scores <- summarise_cases(cases, c("method", "measure"))
  cbind(scores, on, off, draws, users = length(users))
}

mean_scores <- function(scores) {
  summarise_cases(scores, "method", function(rows) {
    rows$abs_bias <- abs(rows$bias)
    as.list(colMeans(rows[c("error", "abs_bias", "coverage", "score")]))
  })
}

if (sys.nframe() == 0) {
  scores <- score_geolife(
    option("users", unique(geolife_outings()$user)), option("methods", every_method),
    option("on", 120), option("off", 600), option("draws", 100)
  )
  show_table(scores[1:9], "Geolife outings, in percent:")
  show_table(mean_scores(scores), "Means over the measures:")
  save_result(scores, option("name", "geolife"))
}
