# How should imputed mobility enter a model as a covariate? Measures the bias of a known slope, and
# the coverage of its 95% interval, and saves them for vignette("accuracy").
#
#   Rscript bench/cohort.R [--cohorts=16] [--outcomes=20] [--save=yes]
#
# Each cohort has people of its own, so Monte Carlo errors come from the spread between cohorts.
source("bench/experiment.R")

design <- list(
  cohorts = option("cohorts", 16), outcomes = option("outcomes", 20), people = 30, days = 14,
  on = 60, off = 600, method = formals(mobility_draws)$method, draws = 50, pooled_draws = 10,
  slope = 0.5
)
measures <- c("DistTravelled", "Hometime", "AvgFlightLen")
tz <- "America/New_York"
set.seed(1)

# For each measure, a matrix with a row for each day and a column for each version of the covariate.
observe <- function(person) {
  activity <- pmin(exp(rnorm(1, sd = 0.4) + rnorm(design$days, sd = 0.5)), 5)
  full <- simulate_gps(design$days, seed = person, activity = activity, tz = tz)
  thinned <- thin_gps(full, design$on, design$off, offset = runif(1, 0, design$on + design$off))
  linear <- function(fixes) mobility_measures(fixes, tz, method = "LI", draws = 1, threads = 1)
  versions <- list(complete = linear(full), LI = linear(thinned))
  draws <- mobility_draws(thinned, tz, draws = design$draws, seed = person, threads = 1)
  sapply(measures, simplify = FALSE, function(measure) {
    each <- tapply(draws[[measure]], draws[c("date", ".imp")], identity)
    cbind(sapply(versions, `[[`, measure), mean = rowMeans(each), each)
  })
}

model <- function(data) {
  nlme::lme(y ~ x, data, random = ~ 1 | id, control = list(apVar = FALSE, returnObject = TRUE))
}

# Draws an outcome. Gives each analysis's error in the slope, and whether its interval covers it.
analyse <- function(x) {
  id <- rep(seq_len(design$people), each = design$days)
  y <- design$slope * x[, "complete"] + rnorm(design$people)[id] + rnorm(length(id))
  single <- function(column) {
    fit <- model(data.frame(id, y, x = x[, column]))
    nlme::fixef(fit)[["x"]] + c(0, -1, 1) * qnorm(0.975) * sqrt(vcov(fit)["x", "x"])
  }
  chosen <- seq_len(design$pooled_draws)
  stacked <- data.frame(.imp = rep(chosen, each = length(id)), id, y, x = c(x[, paste(chosen)]))
  pooled <- pool_draws(stacked, model)[2, c("estimate", "conf.low", "conf.high")]
  fits <- rbind(
    "complete trace" = single("complete"), "LI" = single("LI"), "one draw" = single("1"),
    "mean of draws" = single("mean"), "pooled draws" = unlist(pooled)
  )
  covered <- fits[, 2] <= design$slope & design$slope <= fits[, 3]
  100 * cbind(bias = fits[, 1] / design$slope - 1, coverage = covered)
}

summarise <- function(measure, cohorts) {
  tables <- lapply(cohorts, function(people) do.call(rbind, lapply(people, `[[`, measure)))
  spread <- sd(do.call(rbind, tables)[, "complete"])
  means <- sapply(tables, simplify = "array", function(x) {
    rowMeans(replicate(design$outcomes, analyse(x / spread)), dims = 2)
  })
  error <- apply(means, 1:2, sd) / sqrt(design$cohorts)
  colnames(error) <- paste0(colnames(error), "_se")
  figures <- round(cbind(rowMeans(means, dims = 2), error), 1)
  data.frame(measure, covariate = rownames(figures), figures, row.names = NULL)
}

people <- lapply(seq_len(design$cohorts * design$people), observe)
cohorts <- split(people, rep(seq_len(design$cohorts), each = design$people))
results <- do.call(rbind, lapply(measures, summarise, cohorts))
print(results, row.names = FALSE)
save_result(data.frame(results, design), "cohort")
