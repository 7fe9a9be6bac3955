# Scores the methods on real days from which hours are hidden, as when a phone dies.
#
#   Rscript bench/outages.R [--methods=GLC,LI] [--save=yes]
source("bench/experiment.R")

score <- function(data, paths, placements) {
  people <- lapply(stats::setNames(paths, basename(paths)), with_full_days)
  cases <- people_cases(
    people,
    outage_hours = c(3, 6, 12), placements = placements, measures = daily_measures,
    method = option("methods", c("matched", "GLC", "LI"))
  )
  cases$lost <- ifelse(cases$hours_hidden > 6, "6 to 12 hours", "1 to 6 hours")
  cases <- with_held_out(cases[order(cases$lost), ])
  cbind(data, summarise_cases(cases, c("group", "lost", "method", "measure"), score_people))
}

scores <- rbind(
  score("studentlife", list.files(reference_data("studentlife"), full.names = TRUE), 2),
  score("beiwe-month", beiwe_month(), 6)
)
show_table(mean_scores(scores, c("data", "group", "lost", "method")), "Means, in percent:")
save_result(scores, "outages")
