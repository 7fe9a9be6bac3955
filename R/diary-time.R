# The days of a diary, and the spans of time that were and were not seen.

check_days <- function(days) {
  dates <- if (is.character(days)) as.Date(days, "%Y-%m-%d", optional = TRUE) else days
  counts <- is.numeric(days) && all(is.finite(days) & days >= 1 & days == round(days))
  if (!is.null(days) && (!length(days) || !counts && !inherits(dates, "Date") || anyNA(dates))) {
    fail(
      "`days` must be dates such as \"2024-04-10\", or whole numbers from 1, not ", shown(days), "."
    )
  }
  dates
}

# The `date`, `start` and `end` of those checked `days` that lie in `range`. NULL takes all.
calendar_days <- function(days, range, tz, day_start) {
  all <- make_windows("day", range, local_clock(tz, range), day_start, "UTC")
  all <- list(date = all$labels$date, start = all$start, end = all$end)
  known <- if (is.numeric(days)) seq_along(all$date) else as.double(all$date)
  rows <- which(is.null(days) | known %in% floor(as.double(days)))
  if (!length(rows)) {
    fail(
      "None of `days` lies in the ", count_of(length(known), "day"), " from ", format(all$date[1]),
      " to ", format(max(all$date)), ".",
      class = "mobimpute_no_data"
    )
  }
  take_rows(all, rows)
}

# The instants at which the days of `range` begin, and at which the last one ends.
day_edges <- function(range, tz, day_start) {
  days <- calendar_days(NULL, range, tz, day_start)
  c(days$start, max(days$end))
}

touches_any <- function(start, end, spans) {
  seconds_within(spans, as.double(start), as.double(end)) > 0
}

# The parts of `rows` that lie in each of the sorted, disjoint `days`, whose number is in `day`.
cut_at_spans <- function(rows, days) {
  first <- findInterval(as.double(rows$start), days$end) + 1
  count <- pmax(findInterval(as.double(rows$end), days$start, left.open = TRUE) - first + 1, 0)
  parts <- take_rows(rows, rep(seq_along(count), count))
  parts$day <- sequence(count, first)
  parts$start <- pmax(as.double(parts$start), days$start[parts$day])
  parts$end <- pmin(as.double(parts$end), days$end[parts$day])
  parts
}

# What was `observed`, the `outage`s, and each `gap` that no stay has taken in.
trace_spans <- function(held, tz) {
  trace <- trace_frame(held, tz)
  spans <- function(rows) lapply(as.list(trace)[c("start", "end")], function(t) as.double(t)[rows])
  gaps <- trace$type == "gap"
  list(
    observed = attr(trace, "observed") %||% spans(!gaps), gap = spans(gaps),
    outage = trace_silences(trace)$outage
  )
}

# The gaps and outages, which the timeline shows: `start`, `end` and whether it is an `outage`.
unseen_table <- function(spans) {
  table <- Map(c, spans$gap, spans$outage)
  table$outage <- seq_along(table$start) > length(spans$gap$start)
  new_frame(table)
}

# The union of spans that may overlap, in order.
joined_spans <- function(start, end) {
  order <- order(start)
  start <- as.double(start)[order]
  reach <- cummax(as.double(end)[order])
  first <- start > c(-Inf, reach)[seq_along(start)]
  new_frame(list(start = start[first], end = reach[c(first[-1], TRUE)[seq_along(start)]]))
}
