# Scores the methods on dense Geolife outings hidden by a duty cycle. Source this file for
# score_geolife(), or run it:
#
#   Rscript bench/geolife.R [--methods=GLC,LI] [--save=yes]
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
  # tools/fit-matched.R sees every other user, beginning with the first.
  users <- sort(unique(geolife_outings()$user))
  groups <- list(all = users, "held out" = users[c(FALSE, TRUE)])
  score <- function(group, on) {
    scores <- score_geolife(groups[[group]], option("methods", every_method), on, 720 - on)
    show_table(mean_scores(scores), paste0("Users: ", group, "; ", on, " s on; means, in percent:"))
    cbind(group, scores)
  }
  scores <- do.call(rbind, Map(score, rep(names(groups), 2), rep(c(120, 60), each = 2)))
  save_result(scores, "geolife")
}
