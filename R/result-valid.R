# Which windows are complete enough to analyse. ?mobility_measures states the rule.

default_valid <- "filled"

# The share of a filled window that may be unfilled: 29 minutes of a day, or one interval of a
# sparse phone before its first fix or after its last.
unfilled_tolerance <- 0.02

# The rule of version 0.2.0, now a sensitivity analysis: a day may lose 8 hours.
strict_valid <- 2 / 3

check_valid <- function(valid) {
  valid <- valid %||% default_valid
  if (is.character(valid)) check_choice(valid, default_valid) else check_share(valid)
}

# `x` has the estimates and the data quality; `minutes` is as in make_windows(). The paper's
# methods miss the trips made in an outage, so a long one makes their window invalid.
passes_rule <- function(x, minutes, valid, settings = list()) {
  within <- function(lost, share) lost <= share * minutes$length + 1e-6
  usable <- function(share) within(minutes_lost(x, minutes$outside), 1 - share)
  has_estimates(x) & if (is.numeric(valid)) {
    usable(valid)
  } else {
    long <- isTRUE(settings[["per_day"]]) & is_long_enough(x$mins_unfilled, minutes)
    filled <- within(x$mins_unfilled, unfilled_tolerance)
    (filled | long) & (!is_published(settings) | usable(strict_valid))
  }
}

# The default rule for each row of draws, whose measures are `values`. A window has an estimate if
# half of its draws have a value.
valid_draws <- function(values, quality, minutes, settings) {
  count <- length(minutes$length)
  estimate <- function(draws) ifelse(rowMeans(matrix(is.na(draws), count)) <= 1 / 2, 0, NA_real_)
  windows <- new_frame(c(lapply(values, estimate), quality))
  rep_len(passes_rule(windows, minutes, default_valid, settings), length(values[[1]]))
}

# Within the trace, either the unfilled gaps are among the outages or, with a short `max_gap`, the
# outages are among them. Version 0.1.0 recorded no outages, only each window's longest gap.
minutes_lost <- function(x, outside) {
  if (is.null(x[["mins_outage"]])) {
    return(pmax(x[["longest_gap_mins"]] %||% 0, x$mins_unfilled, na.rm = TRUE))
  }
  pmax(outside + x$mins_outage, x$mins_unfilled, na.rm = TRUE)
}

has_estimates <- function(x) {
  measures <- setdiff(measure_columns(x), observation_measures)
  known <- lapply(unclass(x)[measures], Negate(is.na))
  Reduce(`|`, known, rep(!length(measures), nrow(x)))
}

# `x` with a column `valid` that is TRUE or FALSE throughout.
with_valid <- function(x) {
  if (is.null(x[["valid"]])) {
    x$valid <- valid_in_first_release(x)
  }
  if (!is.logical(x$valid)) {
    fail("`x$valid` must be TRUE or FALSE, not ", shown(x$valid), ".")
  }
  x$valid <- x$valid %in% TRUE
  x
}

valid_in_first_release <- function(x) {
  later <- !is.null(attr(x, "settings")[["valid"]]) || !is.null(x[["mins_outage"]])
  if (later || is.null(x[["mins_unfilled"]]) || !has_windows(x)) {
    fail("`x` has no column `valid`. Keep it, or set it to TRUE to use every window.")
  }
  inform(
    "`x` is from before the column `valid`, so windows are judged by their longest gap and ",
    "unfilled time alone. Measure again to count all their outages."
  )
  passes_rule(x, list(length = 60 * window_axis(x)$hours), strict_valid)
}

# What the rule said of each row when it was measured; NA if `x` has no record of that.
passed_rule <- function(x) {
  spread <- attr(x, "spread", exact = TRUE)
  as.vector(spread[[".valid"]] %||% NA)[spread_rows(x, spread)]
}

exclusion_reasons <- c(
  none = "no data", lost = "too much time lost", own = "your own rule",
  unknown = "marked as not valid", valueless = "no value of any measure"
)

# Why each window is not valid, as a name of `exclusion_reasons`; NA for a valid one.
why_invalid <- function(x) {
  reason <- c("lost", "own", "unknown")[match(passed_rule(x), c(FALSE, TRUE, NA))]
  reason[!has_estimates(x)] <- "valueless"
  silent <- if (is.null(x[["n_fixes"]])) !has_estimates(x) else x$n_fixes %in% 0
  replace(replace(reason, silent, "none"), x$valid, NA)
}
