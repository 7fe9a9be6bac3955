# Samples the same real weeks as each kind of phone would, and scores the methods against their own
# results from a fix every 5 s. Source this file for its functions, or run it:
#
#   Rscript bench/phones.R [--methods=GLC,LI] [--designs=each5,moving] [--save=yes]
source("bench/experiment.R")

phone_designs <- c(
  "on2-off10", "on1-off10", "on1-off20", "each1", "each3", "each5", "each10", "each20", "moving",
  "significant", "outdoors", "wifi"
)
# An interval holds the truth if it misses by no more than this, in the measure's unit.
tolerance <- c(
  Hometime = 5, DistTravelled = 100, RoG = 10, MaxHomeDist = 30, SigLocsVisited = 0.25,
  SigLocEntropy = 0.02, TripsFromHome = 0.25, FlightTime = 2
)
lives <- function() list.files(reference_data("whole-days"), full.names = TRUE)

# A fix every 5 s along a file's waypoints, with 2 m of noise at rest.
dense_life <- function(path, days = Inf) {
  way <- utils::read.csv(path)
  time <- seq(min(way$time), min(max(way$time), min(way$time) + days * 86400 - 1), by = 5)
  at_rest <- c(diff(way$time), 0)[findInterval(time, way$time)] > 600
  set.seed(1)
  along <- function(name, metres) {
    stats::approx(way$time, way[[name]], time, ties = mean)$y +
      at_rest * stats::rnorm(length(time), 0, 2) / metres
  }
  data.frame(
    time = .POSIXct(time, "UTC"), latitude = along("latitude", 111195),
    longitude = along("longitude", 111195 * cospi(way$latitude[1] / 180)), accuracy = 10
  )
}

# Beiwe's iPhone app asks for Wi-Fi's accuracy, and gets a fix each 15 s.
as_phone <- function(life, design) {
  if (design != "wifi") {
    return(thin_gps(life, design = design))
  }
  fixes <- thin_gps(life, 60, 600)
  fixes <- fixes[as.double(fixes$time) %% 15 < 5, ]
  noise <- function(metres) stats::rnorm(nrow(fixes), 0, 12) / metres
  fixes$latitude <- fixes$latitude + noise(111195)
  fixes$longitude <- fixes$longitude + noise(111195 * cospi(fixes$latitude[1] / 180))
  replace(fixes, "accuracy", 65)
}

# Each life begins at home. The truth is given that `home`, and a phone must find it.
life_measures <- function(fixes, method, home = NULL, ...) {
  suppressWarnings(suppressMessages(mobility_measures(
    fixes, "UTC",
    method = method, seed = 1, measures = names(tolerance), home = home, ...
  )))
}

# A phone that is silent at rest says nothing of the first morning or the last night.
inner_days <- function(days) days[-c(1, nrow(days)), ]

# Every method is scored on the days that the default calls valid, as an analyst would use them.
life_cases <- function(life, designs, methods) {
  each_method <- function(fixes, ...) {
    sapply(union("matched", methods), life_measures, fixes = fixes, ..., simplify = FALSE)
  }
  home <- unlist(life[1, c("latitude", "longitude")])
  truths <- lapply(each_method(life, home = home), inner_days)
  do.call(rbind, lapply(designs, function(design) {
    results <- each_method(as_phone(life, design))
    cases <- do.call(rbind, lapply(methods, function(method) {
      mobimpute:::compared_cases(truths[[method]], results[[method]], method, observed = 1)
    }))
    cbind(design, cases, valid = cases$date %in% results$matched$date[results$matched$valid])
  }))
}

# Each person counts equally, so that those who drive far do not decide the figures.
score_lives <- function(cases) {
  slack <- tolerance[[cases$measure[1]]]
  valid <- 100 * mean(cases$valid)
  cases <- cases[cases$valid, ]
  each <- do.call(rbind, lapply(split(cases, cases$person), mobimpute:::score_cases))
  held <- pmax(cases$lower - cases$truth, cases$truth - cases$upper) <= slack
  data.frame(
    people = nrow(each), n = sum(each$n), n_failed = sum(each$n_failed),
    t(colMeans(each[c("error", "bias", "score")], na.rm = TRUE)),
    worst_bias = c(each$bias[which.max(abs(each$bias))], NA)[1],
    coverage = 100 * mean(held %in% TRUE),
    strict = mobimpute:::score_cases(cases)$coverage, valid
  )
}

if (sys.nframe() == 0) {
  designs <- option("designs", phone_designs)
  methods <- option("methods", c("matched", "GLC", "LI"))
  cases <- do.call(rbind, lapply(lives(), function(path) {
    cbind(person = basename(path), life_cases(dense_life(path), designs, methods))
  }))
  scores <- summarise_cases(cases, c("design", "method", "measure"), score_lives)
  show_table(mean_scores(scores, c("design", "method")), "Means, in percent:")
  save_result(scores, "phones")
}
