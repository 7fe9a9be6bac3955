# Scores the methods on dense outings hidden by a duty cycle. Source this file for score_outings(),
# or run it:
#
#   Rscript bench/outings.R [--methods=GLC,LI] [--save=yes]
#
# Outings begin with an on-period of any cycle that divides 720 s, and are cut to end in one.
source("bench/experiment.R")

# Outings show neither home nor routine.
outing_measures <- c(
  "DistTravelled", "RoG", "MaxDiam", "AvgFlightLen", "StdFlightLen", "AvgFlightDur",
  "StdFlightDur", "ProbPause"
)

# `...` goes to validate_imputation(). The time between two outings is left unfilled.
outing_cases <- function(data, methods, on, ..., held_out = FALSE) {
  file <- reference_data(data, "outings.csv")
  outings <- utils::read.csv(file, colClasses = c(user = "character"))
  outings$end <- pmin(outings$end, outings$end %/% 720 * 720 + on)
  users <- sort(unique(outings$user))
  users <- users[!held_out | is_held_out(users)]
  people <- lapply(stats::setNames(nm = users), function(user) {
    list(
      x = utils::read.csv(reference_data(data, paste0(user, ".csv.gz"))), tz = "Asia/Shanghai",
      by = data.frame(lapply(outings[outings$user == user, c("start", "end")], .POSIXct, "UTC"))
    )
  })
  people_cases(
    people,
    on = on, off = 720 - on, method = methods, max_gap = 900, measures = outing_measures, ...
  )
}

# The scores of validate_imputation() by method and measure, for everyone and for those held out.
score_outings <- function(data = "geolife", methods = every_method, on = 120, draws = 100, ...) {
  cases <- with_held_out(outing_cases(data, methods, on, draws = draws, ...))
  cbind(data, on, draws, summarise_cases(cases, c("group", "method", "measure"), score_people))
}

if (sys.nframe() == 0) {
  scores <- do.call(rbind, Map(
    score_outings, c("phone-outings", "geolife", "geolife-commuters", "geolife"),
    list(option("methods", c("matched", "TL", "GLC", "LI"))), c(60, 60, 60, 120)
  ))
  show_table(mean_scores(scores, c("data", "on", "group", "method")), "Means, in percent:")
  save_result(scores, "outings")
}
