# Fits the constants for scheduled gaps to dense outings that are hidden by two duty cycles.
#
#   Rscript tools/fit-matched.R [GENERATIONS]
#
# The fit starts from the values in constants/imputation.rs whose origin is `Fitted`, and writes the
# result back there. The people who are held out are scored apart at the end. Sourced, it only
# defines its functions.
source("bench/outings.R")

constants_file <- "src/rust/core/src/constants/imputation.rs"
constant_line <- "^    ([a-z_]+) = ([0-9.e-]+)(, .*, Fitted;)$"
# With the seconds on in each 720.
sets <- data.frame(
  folder = c("geolife", "geolife", "geolife-commuters", "phone-outings"),
  on = c(120, 60, 60, 60)
)
# Each pair of trials takes one of the large sets in turn, and the few phones with less weight.
turns <- c(1, 2, 3, 1, 2, 1)
weights <- c(1, 0.2)
engine <- asNamespace("mobimpute")

read_constants <- function() {
  lines <- grep(constant_line, readLines(constants_file), value = TRUE)
  stats::setNames(as.double(sub(constant_line, "\\2", lines)), sub(constant_line, "\\1", lines))
}

write_constants <- function(values) {
  lines <- readLines(constants_file)
  numbers <- vapply(signif(values, 2), format, "", nsmall = 1, scientific = FALSE)
  own <- grep(constant_line, lines)
  lines[own] <- paste0("    ", names(values), " = ", numbers, sub(constant_line, "\\3", lines[own]))
  writeLines(lines, constants_file)
}

# One user's truth, and their thinned fixes.
prepare_user <- function(user, folder, outings, on) {
  raw <- utils::read.csv(file.path(folder, paste0(user, ".csv.gz")))
  fixes <- data.frame(time = .POSIXct(raw$timestamp / 1000, "UTC"), raw[c("latitude", "longitude")])
  own <- outings[outings$user == user, c("start", "end")]
  # An outing ends in the on-period's last bin, since nothing is imputed after that.
  own$end <- pmin(own$end, own$end %/% 720 * 720 + on - 10)
  windows <- data.frame(lapply(own, .POSIXct, "UTC"))
  truth <- engine$mobility_draws(fixes, "Asia/Shanghai", windows, "LI", 1, 1, max_gap = 900)
  kept <- fixes[as.double(fixes$time) %% 720 < on, ]
  list(truth = as.matrix(as.data.frame(truth)[outing_measures]), fixes = kept, windows = windows)
}

prepare <- function(folder, on, tuning = TRUE) {
  outings <- utils::read.csv(file.path(folder, "outings.csv"), colClasses = c(user = "character"))
  users <- sort(unique(outings$user))
  users <- users[is_held_out(users) != tuning]
  suppressMessages(lapply(users, prepare_user, folder, outings, on))
}

# Per measure, in percent: error, bias, coverage and interval score.
assess <- function(users, constants, draws = 100, seed = 1) {
  summaries <- with_constants(constants, lapply(users, function(user) {
    values <- engine$quietly(mobility_draws(
      user$fixes, "Asia/Shanghai", user$windows,
      draws = draws, seed = seed, max_gap = 900, measures = outing_measures, home = "one"
    ))
    count <- nrow(user$truth)
    values <- as.data.frame(values)[outing_measures]
    lapply(values, engine$rs_summarise, rep(seq_len(count), draws), count, 0.95)
  }))
  t(vapply(outing_measures, function(measure) {
    part <- function(name) unlist(lapply(summaries, function(user) user[[measure]][[name]]))
    truth <- unlist(lapply(users, function(user) user$truth[, measure]))
    cases <- data.frame(truth, sapply(c("estimate", "lower", "upper"), part))
    unlist(engine$score_cases(cases)[c("error", "bias", "coverage", "score")])
  }, double(4)))
}

# Logs give distance, whose error is small, as much say as the flight measures.
loss <- function(scores) {
  coverage <- scores[, "coverage"]
  mean(
    10 * log(scores[, "error"]) + 0.7 * scores[, "error"] + 0.3 * abs(scores[, "bias"]) +
      4 * log(scores[, "score"]) + 0.5 * pmax(92 - coverage, coverage - 96.5, 0)
  )
}

# An evolution strategy on the logs, with mirrored trials that share a seed. A weak pull toward the
# start keeps constants that the data say little about from drifting.
fit <- function(people, generations, spread = 0.25) {
  start <- centre <- log(read_constants())
  for (generation in seq_len(generations)) {
    slopes <- vapply(seq_along(turns), function(pair) {
      step <- sample(c(-spread, spread), length(centre), replace = TRUE)
      seed <- sample.int(1e6, 1)
      trial <- function(logs) {
        one <- function(users) loss(assess(users, exp(logs), 50, seed))
        sum(weights * vapply(people[c(turns[pair], 4)], one, 0))
      }
      step * max(-2, min(2, trial(centre + step) - trial(centre - step)))
    }, centre)
    rate <- 0.5 * (1 - 0.8 * generation / generations)
    centre <- centre - rate * (rowMeans(slopes) + 0.005 * (centre - start))
    write_constants(exp(centre))
  }
  exp(centre)
}

prepare_sets <- function(tuning) {
  Map(prepare, reference_data(sets$folder), sets$on, tuning)
}

if (sys.nframe() == 0) {
  set.seed(1)
  fitted <- fit(prepare_sets(TRUE), as.integer(c(commandArgs(trailingOnly = TRUE), 40)[1]))
  for (users in prepare_sets(FALSE)) print(round(assess(users, fitted), 1))
}
