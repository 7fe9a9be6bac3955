# Scores the methods on whole days, simulated and real, under a duty cycle and with a block of
# three hours hidden each day. Also gives the distance that a day spent at home gains.
#
#   Rscript bench/whole-days.R [--methods=GLC,LI] [--draws=100] [--people=6] [--placements=4]
#                              [--on=120] [--off=600] [--save=yes]
source("bench/experiment.R")

draws <- option("draws", 100)
seeds <- seq_len(option("people", 6))
measures <- c("Hometime", "DistTravelled", "RoG", "MaxHomeDist")
hidden <- function(people) {
  cases <- people_cases(
    people,
    on = option("on", 120), off = option("off", 600), block_hours = 3, draws = draws,
    method = option("methods", every_method), placements = option("placements", 4)
  )
  cases[cases$measure %in% measures, ]
}

cases <- rbind(
  cbind(data = "simulated", hidden(simulated_people(seeds))),
  cbind(data = "real", hidden(continuous_people()))
)
scores <- summarise_cases(cases, c("data", "design", "measure", "method"))
for (figure in c("error", "bias", "coverage")) {
  show_table(side_by_side(scores, c("data", "design", "measure"), "method", figure), figure)
}
save_result(cbind(scores[names(scores) != "truth"], draws), "whole-days")

# The other days of the week are as usual, so that there are trips to borrow by mistake.
cases <- hidden(simulated_people(seeds, activity = c(1, 1, 0, 1, 1, 0, 1)))
at_home <- cases[cases$measure == "DistTravelled" & format(cases$date, "%u") %in% c(3, 6), ]
gains <- summarise_cases(at_home, c("design", "method"), function(days) {
  gain <- days$estimate - days$truth
  data.frame(n = nrow(days), truth = mean(days$truth), mean_gain = mean(gain), max_gain = max(gain))
})
show_table(gains, "Distance on a simulated day at home, in metres:")
save_result(cbind(gains, draws), "day-at-home")
