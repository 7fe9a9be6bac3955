# Do trials of the size that mobility_power() gives have the power that was asked for?
#
#   Rscript bench/power.R [--pool=300] [--pilots=200] [--trials=50] [--save=yes]
#
# A pool of simulated people stands for the population. Each is measured as they live untreated, and
# with a treatment that lowers their activity. A pilot is drawn from the pool, and sizes trials that
# are drawn from it too. The real students of StudentLife are a second pool, in which the treatment
# adds a constant to the change.
source("bench/experiment.R")

design <- list(
  pool = option("pool", 300), pilots = option("pilots", 200), trials = option("trials", 50),
  pilot_people = 40, days = 7, lag = 28, asked = 80
)
tz <- "America/New_York"
measures <- c("Hometime", "DistTravelled")
set.seed(1)

# People differ in their level, their weeks differ, and their days are serially correlated. A fifth
# of the days have an outage of 8 hours.
observe <- function(person) {
  weeks <- rep(rnorm(6, sd = 0.3), each = 7)
  usual <- pmin(exp(rnorm(1, sd = 0.4) + weeks + arima.sim(list(ar = 0.5), 42, sd = 0.4)), 5)
  lost <- 24 * (which(runif(42) < 0.2) - 1) + runif(1, 0, 16)
  lives <- list(untreated = usual, treated = usual * ifelse(1:42 > design$lag, 0.6, 1))
  lapply(lives, function(activity) {
    fixes <- thin_gps(simulate_gps(42, person, interval = 30, activity = c(activity)), 120, 600)
    hours <- as.double(fixes$time - fixes$time[1], units = "hours")
    fixes <- fixes[findInterval(hours, lost) == findInterval(hours, lost + 8), ]
    days <- suppressMessages(mobility_measures(fixes, tz, draws = 5, seed = 1, measures = measures))
    data.frame(id = person, days[c("date", measures, "valid")])
  })
}

# A person's change between the windows that begin on each of `starts`, worked out afresh.
changes <- function(days, measure, starts) {
  day <- as.double(days$date - min(days$date[days$valid]))
  window <- function(first) {
    values <- days[[measure]][days$valid & day >= first & day < first + design$days]
    if (length(values) >= design$days / 2) mean(values) else NA
  }
  vapply(starts, function(first) window(first + design$lag) - window(first), 0)
}

# `control` and `treated` have each person's possible changes. A trial takes one from each recruit.
score <- function(people, measure, control, treated) {
  spread <- function(arm) list(values = unlist(arm), chance = rep(1 / lengths(arm), lengths(arm)))
  arms <- lapply(list(control, treated), function(arm) spread(lapply(arm, na.omit)))
  average <- function(arm, of = identity) weighted.mean(of(arm$values), arm$chance)
  effect <- average(arms[[2]]) - average(arms[[1]])
  true_sd <- sqrt(average(arms[[1]], function(change) change^2) - average(arms[[1]])^2)
  runs <- replicate(design$pilots, {
    chosen <- sample(people, design$pilot_people, replace = TRUE)
    pilot <- do.call(rbind, Map(transform, chosen, id = seq_along(chosen)))
    plan <- suppressMessages(
      mobility_power(pilot, measure, effect, design$days, design$lag, design$asked / 100)
    )
    recruit <- function(arm) sample(arm$values, plan$n, replace = TRUE, prob = arm$chance)
    p <- replicate(design$trials, t.test(recruit(arms[[1]]), recruit(arms[[2]]))$p.value)
    covered <- plan$sd_change_lower <= true_sd && true_sd <= plan$sd_change_upper
    c(n = plan$n, power = 100 * mean(p < 0.05), covered = 100 * covered)
  })
  data.frame(
    measure, effect, n = median(runs["n", ]), power = mean(runs["power", ]),
    power_se = sd(runs["power", ]) / sqrt(design$pilots),
    power_low = quantile(runs["power", ], 0.1, names = FALSE), sd_covered = mean(runs["covered", ])
  )
}

pool <- lapply(seq_len(design$pool), observe)
life <- function(name) lapply(pool, `[[`, name)
simulated <- do.call(rbind, lapply(measures, function(measure) {
  arm <- function(name) lapply(life(name), changes, measure, 0)
  score(life("untreated"), measure, arm("untreated"), arm("treated"))
}))

students <- suppressMessages(
  mobility_study(reference_data("studentlife"), tz, draws = 20, seed = 1, measures = measures)
)
students <- split(data.frame(students)[c("id", "date", measures, "valid")], students$id)
# They all began together. As recruits of a pilot or a trial, they may enrol on any day of a week.
enrolled <- function(days) lapply(0:6, function(wait) days[days$date >= days$date[1] + wait, ])
students <- unlist(lapply(students, enrolled), recursive = FALSE)
control <- lapply(students, changes, "Hometime", 0:60)
real <- score(students, "Hometime", control, lapply(control, `+`, 60))

results <- rbind(cbind(people = "simulated", simulated), cbind(people = "StudentLife", real))
show_table(results, "Trials")
save_result(data.frame(results, design), "power")
