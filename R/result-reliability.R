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
#' @inheritParams mobility_summary
#' @param x The days of several people, as for [mobility_summary()], or a result of that.
#' @param target A number between 0 and 1: the reliability that a person's mean should reach.
#' @return A data frame with a row for each `measure`: the `participants` and valid `days` that
#'   have a value, `icc` and `days_needed`. The last two are `NA` with fewer than two people,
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
mobility_reliability <- function(x, measures = NULL, target = 0.8) {
  target <- check_share(target, open = TRUE)
  table <- if (inherits(x, "mobility_summary")) {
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
    days <- check_columns(as_windows(x), "id", "x")
    measures <- chosen_columns(measures, days)
    valid <- days$valid
    rows <- lapply(measures, function(name) one_way_icc(days[[name]][valid], days$id[valid]))
    bind_frames(Map(function(name, row) new_frame(c(measure = name, row)), measures, rows))
  }
  table$days_needed <- pmax(ceiling(round(target / (1 - target) * (1 / table$icc - 1), 9)), 1)
  table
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
  icc <- (between - within) / (between + (typical_size - 1) * within)
  list(participants = people, days = days, icc = if (is.finite(icc)) max(icc, 0) else NA_real_)
}
