# Scores the travel modes against those that the travellers noted.
#
#   Rscript bench/modes.R [--draws=40] [--save=yes]
#
# Each labelled stretch is a window. For each noted mode, in percent:
#   moving  the time of all three modes over the labelled time, which includes waits
#   right   the noted mode's share of that moving time
#   total   that mode's minutes in all windows, over the moving minutes that bear its label
source("bench/experiment.R")

mode_columns <- c(walk = "WalkTime", cycle = "CycleTime", vehicle = "VehicleTime")
mode_designs <- list(
  "dense" = function(time) TRUE,
  "1 min on, 10 off" = function(time) time %% 660 < 60,
  "a fix a minute" = function(time) !duplicated(time %/% 60),
  "a fix in 10 min" = function(time) !duplicated(time %/% 600)
)

mode_cases <- function(labels, person, draws) {
  fixes <- utils::read.csv(reference_data("modes", paste0(labels$person[1], ".csv.gz")))
  windows <- data.frame(lapply(labels[c("start", "end")], .POSIXct, "UTC"))
  do.call(rbind, lapply(names(mode_designs), function(design) {
    kept <- fixes[mode_designs[[design]](fixes$time), ]
    kept$time <- .POSIXct(kept$time, "UTC")
    found <- suppressWarnings(suppressMessages(mobility_measures(
      kept, "UTC",
      by = windows, measures = unname(mode_columns), max_gap = 840, draws = draws, seed = 1
    )))
    known <- (labels$end - labels$start) / 60 - found$mins_unfilled
    data.frame(person, design, mode = labels$mode, known, as.data.frame(found)[mode_columns])
  }))
}

score_modes <- function(cases) {
  minutes <- as.matrix(rowsum(cases[c("known", mode_columns)], cases$mode))
  own <- mode_columns[names(mode_columns) %in% rownames(minutes)]
  noted <- minutes[names(own), , drop = FALSE]
  moving <- rowSums(noted[, mode_columns, drop = FALSE])
  people <- vapply(names(own), function(mode) length(unique(cases$person[cases$mode == mode])), 0)
  data.frame(
    mode = names(own), people, hours = noted[, "known"] / 60,
    moving = 100 * moving / noted[, "known"], right = 100 * noted[cbind(names(own), own)] / moving,
    total = 100 * colSums(minutes)[own] / moving, row.names = NULL
  )
}

score_groups <- function(cases, by) {
  scores <- lapply(split(cases, lapply(cases[rev(by)], function(x) factor(x, unique(x))), TRUE), {
    function(group) data.frame(group[1, by, drop = FALSE], score_modes(group), row.names = NULL)
  })
  do.call(rbind, c(scores, make.row.names = FALSE))
}

people <- split(utils::read.csv(reference_data("modes", "labels.csv")), ~person)
cases <- do.call(rbind, Map(mode_cases, people, names(people), option("draws", 40)))
cases <- stats::na.omit(cases)
scores <- score_groups(cases, "design")
show_table(scores, "Travel modes, in percent:")
each <- score_groups(cases[cases$design %in% names(mode_designs)[1:2], ], c("design", "person"))
show_table(each[each$hours >= 1, ], "Each person, where they noted an hour or more:")
save_result(scores, "modes")
