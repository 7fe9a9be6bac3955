# Do outages make a difference where there is none? Two arms of a simulated cohort move alike, but
# one arm's phones are off far more often, at random times. Measures how often a mixed model of a
# measure on arm rejects at the 5% level, and saves that for vignette("accuracy").
#
#   Rscript bench/outage-cohort.R [--cohorts=15] [--allocations=25] [--save=yes]
#
# Each person is measured with both kinds of phone, so a cohort can be allocated to arms many times.
# Each cohort has people of its own, so Monte Carlo errors come from the spread between cohorts.
source("bench/experiment.R")

design <- list(
  cohorts = option("cohorts", 15), allocations = option("allocations", 25), people = 40, days = 14,
  on = 60, off = 600, draws = 20, outages_a_day_seldom = 0.05, outages_a_day_often = 0.8,
  shortest_hours = 2, longest_hours = 12
)
methods <- c(formals(mobility_draws)$method, "LI", "GLC")
measures <- c("Hometime", "DistTravelled")
tz <- "America/New_York"
set.seed(1)

with_outages <- function(fixes, a_day) {
  times <- as.double(fixes$time)
  starts <- runif(rpois(1, a_day * design$days), min(times), max(times))
  ends <- starts + 3600 * runif(length(starts), design$shortest_hours, design$longest_hours)
  fixes[findInterval(times, sort(starts)) == findInterval(times, sort(ends)), ]
}

# A row for each day, kind of phone and method. A day that is partly unfilled has partial totals.
observe <- function(person) {
  activity <- pmin(exp(rnorm(1, sd = 0.4) + rnorm(design$days, sd = 0.5)), 5)
  full <- simulate_gps(design$days, seed = person, activity = activity, tz = tz)
  thinned <- thin_gps(full, design$on, design$off, offset = runif(1, 0, design$on + design$off))
  phone <- function(often, a_day) {
    fixes <- with_outages(thinned, a_day)
    do.call(rbind, lapply(methods, function(method) {
      days <- suppressWarnings(suppressMessages(mobility_measures(
        fixes, tz,
        method = method, draws = design$draws, measures = measures, seed = person, threads = 1,
        valid = 2 / 3
      )))
      days <- data.frame(days)[days$mins_unfilled < 60, c(measures, "valid")]
      data.frame(person, often, method, days)
    }))
  }
  rbind(phone(FALSE, design$outages_a_day_seldom), phone(TRUE, design$outages_a_day_often))
}

analyses <- expand.grid(
  method = methods, days_used = c("strict", "all"), measure = measures,
  stringsAsFactors = FALSE
)

# The difference between arms in percent of the arm that is seldom off, and whether it is rejected.
test_arm <- function(days, method, days_used, measure) {
  days <- days[days$method == method & (days$valid | days_used == "all"), ]
  days$y <- days[[measure]]
  control <- list(apVar = FALSE, returnObject = TRUE)
  fit <- summary(nlme::lme(y ~ often, days, random = ~ 1 | person, control = control))$tTable
  100 * c(difference = fit[2, "Value"] / fit[1, "Value"], rejected = fit[2, "p-value"] < 0.05)
}

run_cohort <- function(cohort) {
  people <- (cohort - 1) * design$people + seq_len(design$people)
  days <- do.call(rbind, lapply(people, observe))
  allocate <- function() {
    often <- sample(people, design$people / 2)
    own <- days[days$often == days$person %in% often, ]
    do.call(rbind, .mapply(test_arm, analyses, list(days = own)))
  }
  rowMeans(replicate(design$allocations, allocate()), dims = 2)
}

means <- sapply(seq_len(design$cohorts), run_cohort, simplify = "array")
error <- apply(means, 1:2, sd) / sqrt(design$cohorts)
colnames(error) <- paste0(colnames(error), "_se")
results <- data.frame(rev(analyses), round(cbind(rowMeans(means, dims = 2), error), 1))
print(results, row.names = FALSE)
save_result(data.frame(results, design), "outage-cohort")
