# Fits the constants for scheduled gaps to dense outings that are hidden by two duty cycles.
#
#   Rscript tools/fit-matched.R DATA_FOLDER [GENERATIONS]
#
# DATA_FOLDER holds geolife, geolife-commuters and phone-outings. The fit starts from the values in
# constants.rs and writes the result back there. Only every other person of each is used; the rest
# are scored apart at the end. Sourced, it only defines its functions.
source("bench/outings.R")

constants_file <- "src/rust/core/src/impute/matched/constants.rs"
constant_line <- "^    ([a-z_]+) = ([0-9.e-]+);$"
# Outings with scheduled gaps say nothing of the constants from the first of a pair to its second.
# constants.rs says where they come from.
not_fitted <- list(
  c("heading_noise", "heading_noise"), c("enough_donors", "leap_cost"),
  c("road_cost_spread", "road_cost_spread"), c("route_odds", "route_time_width"),
  c("end_scale", "linger_factor")
)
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
  lines[grep(constant_line, lines)] <- sprintf("    %s = %s;", names(values), numbers)
  writeLines(lines, constants_file)
}

# One user's truth, and their thinned trace ready in the engine.
prepare_user <- function(user, folder, outings, on) {
  raw <- utils::read.csv(file.path(folder, paste0(user, ".csv.gz")))
  fixes <- data.frame(time = .POSIXct(raw$timestamp / 1000, "UTC"), raw[c("latitude", "longitude")])
  own <- outings[outings$user == user, c("start", "end")]
  # An outing ends in the on-period's last bin, since nothing is imputed after that.
  own$end <- pmin(own$end, own$end %/% 720 * 720 + on - 10)
  windows <- data.frame(lapply(own, .POSIXct, "UTC"))
  truth <- engine$mobility_draws(fixes, "Asia/Shanghai", windows, "LI", 1, 1, max_gap = 900)
  kept <- fixes[as.double(fixes$time) %% 720 < on, ]
  held <- engine$hold_trace(kept, NULL, 1L, list(max_gap = 900))
  clock <- engine$local_clock("Asia/Shanghai", held$range)
  request <- list(
    places = engine$place_rule(200, "one"), zones = engine$native_zones(NULL),
    measures = outing_measures, completed = list(), clock = clock,
    windows = engine$make_windows(windows, held$range, clock, 0, "UTC")
  )
  request$places$from <- engine$home_starts(request$places$from, clock)
  truth <- as.matrix(as.data.frame(truth)[outing_measures])
  list(truth = truth, handle = held$handle, request = request)
}

prepare <- function(folder, on, tuning = TRUE) {
  outings <- utils::read.csv(file.path(folder, "outings.csv"), colClasses = c(user = "character"))
  users <- sort(unique(outings$user))[c(tuning, !tuning)]
  suppressMessages(lapply(users, prepare_user, folder, outings, on))
}

# Per measure, in percent: error, bias, coverage and interval score.
assess <- function(users, constants, draws = 100, seed = 1) {
  plan <- engine$imputation_plan("matched", draws, seed, 10, 1)
  plan$constants <- as.list(constants)
  summaries <- lapply(users, function(user) {
    job <- engine$rs_measure(user$handle, c(user$request, list(plan = plan)), 2L)
    count <- nrow(user$truth)
    values <- engine$await(job, "Fitting")$measures[outing_measures]
    lapply(values, engine$rs_summarise, rep(seq_len(count), draws), count, 0.95)
  })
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
  held <- lapply(not_fitted, function(ends) do.call(seq, as.list(match(ends, names(start)))))
  free <- !seq_along(start) %in% unlist(held)
  for (generation in seq_len(generations)) {
    slopes <- vapply(seq_along(turns), function(pair) {
      step <- free * sample(c(-spread, spread), length(centre), replace = TRUE)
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

prepare_sets <- function(folder, tuning) {
  Map(prepare, file.path(folder, sets$folder), sets$on, tuning)
}

if (sys.nframe() == 0) {
  arguments <- commandArgs(trailingOnly = TRUE)
  set.seed(1)
  fitted <- fit(prepare_sets(arguments[1], TRUE), as.integer(c(arguments[-1], 40)[1]))
  for (users in prepare_sets(arguments[1], FALSE)) print(round(assess(users, fitted), 1))
}
