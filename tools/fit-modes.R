# Fits the model of travel modes to the modes that travellers noted.
#
#   Rscript tools/fit-modes.R
#
# The fit maximises the log probability of the noted mode of each second of flight, and writes the
# result into model.rs. It takes every traveller, since only a few of them cycle, and every second
# real phone. Install again before running bench/modes.R and bench/real-phones.R.
source("bench/real-phones.R")

model_file <- "src/rust/core/src/measure/modes/model.rs"
number <- "-?[0-9]+[.][0-9]+"
modes <- c("walk", "cycle", "vehicle")
# The seconds that each design keeps, its draws, and its weight.
designs <- list(
  list(keep = function(time) TRUE, draws = 1, weight = 1),
  list(keep = function(time) time %% 660 < 60, draws = 3, weight = 1),
  list(keep = function(time) !duplicated(time %/% 60), draws = 1, weight = 0.25)
)
# The chance of each label, by row, given the true mode. People often note the walk to or from a
# ride as part of the ride: a fifth of what looks like walking here bears a ride's label, and half
# of that is taken to be so. A fit that believed every label would take a brisk walk for a vehicle.
# Another 3% of the labels are taken to say nothing.
noting <- 0.97 * cbind(c(0.9, 0.015, 0.085), c(0, 1, 0), c(0, 0, 1)) + 0.01
# Vehicles have most of the time. A mode's seconds are weighed by this power of its share.
balance <- -0.3
ridge <- 1e-4
# The real phones are all one traveller's, and count for less.
phone_weight <- 0.25
engine <- asNamespace("mobimpute")

model_lines <- function(lines) {
  first <- grep("const FITTED", lines, fixed = TRUE)
  seq(first, first + match("    };", lines[-seq_len(first)]))
}

read_model <- function() {
  lines <- readLines(model_file)
  lines <- lines[model_lines(lines)]
  as.double(unlist(regmatches(lines, gregexpr(number, lines))))
}

write_model <- function(values) {
  lines <- readLines(model_file)
  text <- paste(lines[model_lines(lines)], collapse = "\n")
  regmatches(text, gregexpr(number, text)) <- list(sprintf("%.2f", round(values, 2) + 0))
  lines[model_lines(lines)] <- strsplit(text, "\n")[[1]]
  writeLines(lines, model_file)
}

# For each draw: its flights in the engine, and a column for each with its seconds by noted mode.
prepare <- function(design, labels, fixes, weight = 1) {
  fixes <- fixes[design$keep(fixes$time), ]
  fixes$time <- .POSIXct(fixes$time, "UTC")
  draws <- engine$impute_gaps(fixes, "UTC", draws = design$draws, seed = 1, max_gap = 840)
  observed <- attr(attr(draws, "trace"), "observed")
  lapply(split(as.data.frame(draws), draws$.imp), function(draw) {
    events <- engine$native_events(draw)
    flights <- lapply(events, `[`, engine$event_types[events$code] == "flight")
    noted <- function(mode) {
      engine$seconds_within(labels[labels$mode == mode, ], flights$start, flights$end)
    }
    list(
      evidence = engine$native(engine$rs_mode_evidence(events, observed)),
      seconds = do.call(rbind, lapply(modes, noted)) * weight * design$weight / design$draws
    )
  })
}

fit <- function(traces) {
  seconds <- do.call(cbind, lapply(traces, `[[`, "seconds"))
  weights <- proportions(seconds * rowSums(seconds)^balance)
  loss <- function(values) {
    chances <- unlist(lapply(traces, function(trace) {
      engine$native(engine$rs_mode_probabilities(trace$evidence, values))
    }), use.names = FALSE)
    ridge * sum(values^2) - sum(weights * log(noting %*% matrix(chances, 3)))
  }
  stats::nlminb(read_model(), loss, control = list(rel.tol = 1e-5))$par
}

labels <- utils::read.csv(reference_data("modes", "labels.csv"))
labels <- labels[order(labels$start), ]
people <- split(labels, ~person)
travellers <- engine$quietly(lapply(people, function(own) {
  fixes <- utils::read.csv(reference_data("modes", paste0(own$person[1], ".csv.gz")))
  do.call(c, lapply(designs, prepare, own, fixes))
}))
phones <- engine$quietly(lapply(phone_days()[c(TRUE, FALSE)], function(own) {
  legs <- phone_legs(own)
  legs <- legs[order(legs$start), ]
  do.call(c, lapply(designs[1:2], prepare, legs, phone_fixes(own), phone_weight))
}))
write_model(fit(do.call(c, c(travellers, phones))))
