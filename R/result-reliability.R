#' Reliability, and how many days a measure needs
#'
#' A measure that varies much from day to day needs many days before a person's mean distinguishes
#' them from others. Use this to choose `min_days` in [mobility_summary()], or the length of a
#' study.
#'
#' `icc` is the reliability of one day: the proportion of the variance among valid days that lies
#' between people. It is ICC(1) of a one-way analysis of variance, which allows people different
#' numbers of days, and is 0 where that estimate is negative. The mean of `k` days has the
#' reliability `k * icc / (1 + (k - 1) * icc)` (the Spearman-Brown formula), and `days_needed` is
#' the least `k` that reaches `target`.
#'
#' This takes a person's days as independent. Consecutive days are more alike, so read
#' `days_needed` as a lower bound. A few long journeys can decide the ICC of a distance: look at
#' that of its logarithm too.
#'
#' @section Windows, and the smallest detectable change:
#' With `days` or `lag`, the figures are those of test and retest: of the means of two windows of
#' `days` days that start `lag` days apart, taken as in [mobility_power()]. They assume no
#' independence, so use them when the endpoint is a week's mean. `icc` is then ICC(1) of the two
#' means, with each person counted once, and `days_needed` is a whole number of such windows.
#'
#' `sem` is the standard error of measurement: the SD within a person, of single days or of the
#' windows' means. `sdc` is the smallest detectable change, \eqn{1.96 \sqrt{2}} times `sem`. A
#' person whose life goes on as before changes by less 95% of the time, if changes are normal.
#'
#' @inheritParams mobility_summary
#' @param x The days of several people, as for [mobility_summary()], or a result of that.
#' @param target A number between 0 and 1: the reliability that a person's mean should reach.
#' @param days A whole number: the days in a window.
#' @param lag A whole number, at least `days`: the days between the starts of the two windows.
#'   `NULL` takes `days`, or for single days compares all of a person's days.
#' @return A data frame with a row for each `measure`: the `participants` and valid `days` that
#'   have a value, `icc`, `days_needed`, `sem` and `sdc` in the measure's unit, and `unsupported`,
#'   as in [mobility_summary()]. `icc` and `days_needed` are `NA` with fewer than two people,
#'   without repeated days, or if the measure never varies. `days_needed` is `Inf` if `icc` is 0.
#' @family summaries and models
#' @concept intraclass correlation
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 4, days = 4, seed = 1)
#' study <- mobility_study(folder, "America/New_York", draws = 40, seed = 1)
#' study$log_km <- log1p(study$DistTravelled / 1000)
#' mobility_reliability(study, c("Hometime", "DistTravelled", "log_km"))
#' @export
mobility_reliability <- function(x, measures = NULL, target = 0.8, days = 1, lag = NULL) {
  target <- check_share(target, open = TRUE)
  days <- check_number(days, min = 1, whole = TRUE)
  lag <- if (!is.null(lag)) check_number(lag, min = 1, whole = TRUE) else if (days > 1) days
  check_lag(days, lag)
  table <- if (inherits(x, "mobility_summary")) {
    if (!is.null(lag)) {
      fail("Windows need the days themselves: give the result that the summary was made from.")
    }
    kept <- attr(x, "reliability") %||% fail("`x` must be the summary of several people.")
    measures <- chosen_columns(measures %||% kept$measure, x)
    then <- attr(kept, "summarised")
    differs <- function(name) !identical(sort(x[[name]]), then[[name]])
    edited <- Filter(differs, intersect(measures, names(then)))
    if (length(edited)) {
      warn(
        changed_text(edited), " or lost rows since the summary was made. This is the reliability ",
        "of the days that it was made from."
      )
    }
    take_rows(kept, which(kept$measure %in% measures))
  } else {
    x <- if (is.null(lag)) as_windows(x) else as_days(x)
    reliability_table(check_columns(x, "id"), chosen_columns(measures, x), days, lag)
  }
  windows <- pmax(ceiling(round(target / (1 - target) * (1 / table$icc - 1), 9)), 1)
  table$days_needed <- days * windows
  table[union(c("measure", "participants", "days", "icc", "days_needed"), names(table))]
}

reliability_table <- function(x, measures, days, lag) {
  rows <- lapply(measures, function(name) {
    row <- if (is.null(lag)) one_way_icc(x[[name]][x$valid], x$id[x$valid]) else
      retest_icc(x, name, days, lag)
    new_frame(c(measure = name, row, sdc = stats::qnorm(0.975) * sqrt(2) * row$sem))
  })
  table <- bind_frames(rows)
  if (!is.null(lag) && all(table$participants == 0)) {
    fail(no_pairs_text(x, days, lag))
  }
  marks <- unsupported_column(x, measures, ifelse(x$valid, 1, NA), 1)
  table$unsupported <- replace(measures, !measures %in% measures_in(marks$column), NA)
  table
}

# The mean squares of a one-way analysis of variance of two windows, averaged over a person's pairs.
retest_icc <- function(x, measure, days, lag) {
  pairs <- window_pairs(x, measure, days, lag)
  within <- mean(person_means((pairs$after - pairs$before)^2, pairs$person)) / 2
  between <- 2 * mean(variance_shares((pairs$after + pairs$before) / 2, pairs$person))
  rows <- unlist(rows_by_person(x)[unique(pairs$person)])
  c(
    list(
      participants = length(unique(pairs$person)),
      days = sum(x$valid[rows] & is.finite(x[[measure]][rows]))
    ),
    icc_of(between, within, 2)
  )
}

# From the mean squares between and within people, who have `size` values each.
icc_of <- function(between, within, size) {
  icc <- (between - within) / (between + (size - 1) * within)
  list(
    icc = if (is.finite(icc)) max(icc, 0) else NA_real_,
    sem = if (is.finite(within)) sqrt(within) else NA_real_
  )
}

one_way_icc <- function(values, id) {
  known <- is.finite(values)
  values <- as.double(values[known])
  person <- match(id[known], unique(id[known]))
  sizes <- tabulate(person, max(person, 0))
  people <- length(sizes)
  days <- length(values)
  means <- stats::ave(values, person)
  between <- sum((means - mean(values))^2) / (people - 1)
  within <- sum((values - means)^2) / (days - people)
  typical_size <- (days - sum(sizes^2) / days) / (people - 1)
  c(list(participants = people, days = days), icc_of(between, within, typical_size))
}
