# Does a two-arm trial, analysed as vignette("studies") says, reach the right conclusion? The arms'
# phones differ, and outages fall more often on days out. Measures how often a true null is
# rejected, how much of a real step change is recovered, and what each rule for valid days does to
# a person's mean.
#
#   Rscript bench/trial.R [--runs=300] [--pool=160] [--save=yes]
#
# Each person of a pool is measured as they would be in either arm. A run draws people from the pool
# and randomises them, so Monte Carlo errors are those given the pool.
source("bench/experiment.R")

design <- list(
  runs = option("runs", 300), pool = option("pool", 160), people = 40, days = 28, draws = 40,
  step = 0.3
)
measures <- c("Hometime", "DistTravelled")
tz <- "America/New_York"
start <- as.Date("2024-04-01")
after <- seq_len(design$days) > design$days / 2
set.seed(1)

# The analysis is the vignette's own chunk.
manual <- readLines("vignettes/studies.Rmd")
manual <- manual[-seq_len(grep("{r trial-analysis}", manual, fixed = TRUE))]
trial_effect <- eval(parse(text = manual[seq_len(match("```", manual) - 1)]))

# `outages` is the chance of one on a day with 8 hours away from home.
phones <- list(
  "duty cycle" = list(interval = 10, noise = 3, on = 120, off = 600, outages = 0.15),
  sparse = list(interval = 300, noise = 10, on = 1, off = 0, outages = 0.35)
)

quiet <- function(code) suppressWarnings(suppressMessages(code))

# An outage begins between 10:00 and 16:00, and lasts 4 to 16 hours.
record <- function(live, truth, phone) {
  fixes <- live(interval = phone$interval, noise = phone$noise)
  fixes <- thin_gps(fixes, phone$on, phone$off, offset = runif(1, 0, phone$on + phone$off))
  hit <- which(runif(design$days) < phone$outages * (1440 - truth$Hometime) / 480)
  starts <- 24 * (hit - 1) + runif(length(hit), 10, 16)
  ends <- starts + runif(length(hit), 4, 16)
  hours <- as.double(fixes$time - as.POSIXct(format(start), tz), units = "hours")
  fixes[findInterval(hours, starts) == findInterval(hours, sort(ends)), ]
}

# One person on each phone, without an effect and with one. People differ in their level and in
# their change, and their days are serially correlated.
observe <- function(person) {
  days <- as.double(arima.sim(list(ar = 0.5), design$days, sd = 0.4))
  usual <- pmin(exp(rnorm(1, sd = 0.4) + after * rnorm(1, sd = 0.5) + days), 5)
  lives <- lapply(list(usual, usual * design$step^after), function(activity) {
    function(...) simulate_gps(design$days, person, start, ..., activity = activity, tz = tz)
  })
  truths <- lapply(lives, function(live) {
    quiet(mobility_measures(live(), tz, method = "LI", draws = 1, measures = measures, threads = 1))
  })
  ids <- paste(person, names(phones), rep(c("null", "step"), each = 2))
  life <- c(1, 1, 2, 2)
  fixes <- Map(cbind, id = ids, Map(record, lives[life], truths[life], rep(phones, 2)))
  study <- quiet(mobility_study(
    do.call(rbind, unname(fixes)), tz,
    draws = design$draws, measures = measures, keep_draws = TRUE, seed = 1, threads = 1
  ))
  truth <- Map(function(id, days) data.frame(id, after, days[measures]), ids, truths[life])
  list(study = study, truth = do.call(rbind, truth))
}

pool <- lapply(seq_len(design$pool), observe)
stacked <- function(part) do.call(rbind, lapply(pool, function(person) data.frame(part(person))))
truth <- stacked(function(person) person$truth)

# Rules for valid days, as the most hours of outage that a day may have.
rules <- c("all valid" = 24, "under 12 h lost" = 12, "under 8 h lost" = 8)
score_rule <- function(measure, phone, rule) {
  means <- stacked(function(person) {
    days <- person$study[endsWith(person$study$id, paste(phone, "null")), ]
    days$valid <- days$valid & days$mins_outage <= 60 * rules[[rule]]
    mobility_summary(days, measures = measure)
  })
  true <- tapply(truth[[measure]], truth$id, mean)[means$id]
  bound <- function(side) means[[paste0(measure, side)]]
  data.frame(
    measure, phone, rule, days_used = 100 * sum(means$valid_days) / sum(means$days),
    truth = mean(true), bias = mean(means[[measure]] - true),
    coverage = 100 * mean(bound("_lower") <= true & true <= bound("_upper"))
  )
}
cases <- expand.grid(
  rule = names(rules), phone = names(phones), measure = measures, stringsAsFactors = FALSE
)
by_rule <- do.call(rbind, .mapply(score_rule, cases, NULL))
show_table(by_rule, "A person's mean")
save_result(data.frame(by_rule, design[c("pool", "days")]), "valid-days")

draws <- stacked(function(person) subset(study_draws(person$study), .imp <= 5))
true_step <- sapply(measures, function(measure) {
  mean_of <- function(kind) mean(truth[[measure]][truth$after & endsWith(truth$id, kind)])
  mean_of("step") - mean_of("null")
})

# The treated arm has each kind of phone in half of the runs.
run_trial <- function(run) {
  people <- sample(design$pool, design$people)
  arm <- rep(0:1, each = design$people / 2)
  phone <- names(phones)[1 + (arm + run) %% 2]
  effect <- function(measure, kind, most = 5, ...) {
    id <- paste(people, phone, c("null", kind)[arm + 1])
    arms <- data.frame(id, arm, treated = start + design$days / 2)
    quiet(trial_effect(draws[draws$id %in% id & draws$.imp <= most, ], arms, measure, ...))
  }
  do.call(rbind, lapply(measures, function(measure) {
    data.frame(
      measure, treated_phone = phone[design$people],
      rejected = effect(measure, "null")$p.value < 0.05,
      # Two draws are enough for this comparison, and quicker.
      rejected_intercept = effect(measure, "null", 2, random = "(1 | id)")$p.value < 0.05,
      recovered = effect(measure, "step")$estimate / true_step[[measure]]
    )
  }))
}

runs <- do.call(rbind, lapply(seq_len(design$runs), run_trial))
runs <- rbind(transform(runs, treated_phone = "either"), runs)
results <- summarise_cases(runs, c("measure", "treated_phone"), function(rows) {
  percent <- 100 * rows[c("rejected", "rejected_intercept", "recovered")]
  error <- setNames(sapply(percent, sd) / sqrt(nrow(rows)), paste0(names(percent), "_se"))
  as.list(c(true_step = true_step[[rows$measure[1]]], colMeans(percent), error))
})
show_table(results, "Trials")
save_result(data.frame(results, design), "trial")
