# Outages made in a trace of any sampling. The truth is the same method's result without them.

outage_designs <- function(outage_hours) {
  if (!is.null(outage_hours)) {
    hours <- check_numbers(outage_hours, positive = TRUE, max = 20, name = "outage_hours")
    new_designs(paste(hours, "h outages"), outage_hours = hours)
  }
}

# Unix seconds: one outage every second day, wholly within `range`. The days between keep something
# to borrow, and steps of the golden ratio spread the outages round the clock.
simulated_outages <- function(range, hours, shift) {
  pairs <- seq(floor(range[1] / 172800) - 1, floor(range[2] / 172800))
  start <- 86400 * (2 * (pairs + shift) + (pairs * (sqrt(5) - 1) / 2) %% 1)
  start <- start[start > range[1] & start + 3600 * hours < range[2]]
  list(start = start, end = start + 3600 * hours)
}

# A stated visit keeps its parts on either side of an outage.
without_spans <- function(fixes, spans) {
  time <- as.double(fixes$time)
  until <- as.double(fixes[["stay_until"]] %||% rep(NA, nrow(fixes)))
  first <- findInterval(time, spans$end)
  parts <- findInterval(pmax(until, time, na.rm = TRUE), spans$end) - first + 1
  rows <- rep(seq_along(time), parts)
  after <- sequence(parts, from = first) + 1
  time <- pmax(time[rows], c(-Inf, spans$end)[after])
  next_start <- c(spans$start, Inf)[after]
  fixes <- fixes[rows, , drop = FALSE]
  fixes$time <- .POSIXct(time, "UTC")
  if (!is.null(fixes[["stay_until"]])) {
    fixes$stay_until <- .POSIXct(pmin(until[rows], next_start), "UTC")
  }
  fixes[time < next_start, , drop = FALSE]
}

# A function of a design and its shift, which gives the cases of the windows that lose time.
outage_trial <- function(fixes, settings, methods) {
  span <- range(as.double(fixes$time))
  truths <- lapply(methods, function(method) quietly(measure_with(fixes, settings, method)))
  edges <- window_edges(truths[[1]])
  seconds <- edges$end - edges$start
  outside <- seconds - pmax(pmin(edges$end, span[2]) - pmax(edges$start, span[1]), 0)
  observed <- 1 - 60 * minutes_lost(truths[[1]], outside / 60) / seconds
  function(design, shift) {
    spans <- simulated_outages(span, design$outage_hours, shift)
    hidden <- seconds_within(spans, edges$start, edges$end)
    hit <- hidden >= pmin(3600, seconds, 1800 * design$outage_hours) - 1e-3
    kept <- without_spans(fixes, spans)
    do.call(rbind, unname(Map(method = methods, truth = truths, function(method, truth) {
      result <- quietly(measure_with(kept, settings, method))
      # An outage that joins a gap of the trace's own may be too long to fill.
      filled <- result$mins_unfilled[same_windows(truth, result)] < truth$mins_unfilled + 1
      cases <- compared_cases(truth, result, method, observed * filled %in% TRUE, hidden / 3600)
      cases[rep_len(hit, nrow(cases)), ]
    })))
  }
}
