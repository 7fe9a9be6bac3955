#' Summaries of valid days, for each person
#'
#' Averages each measure over a person's valid days: over all of them, by week or month, or for
#' weekdays and weekends. This is the table for a paper's description of its sample, and for a
#' model with one row a person.
#'
#' Where there are draws, each draw is averaged separately, and the interval lies between the
#' quantiles of those averages. It shows what the gaps leave uncertain about *these* days, not how
#' other days of the person would differ. The days' own bounds cannot give it, so a study needs
#' `keep_draws = TRUE`. A column that you have changed gets no interval.
#'
#' Distances are skewed, and one long journey can dominate a mean. Take `statistic = "median"`, or
#' add the logarithm as a column and name it in `measures`.
#'
#' Days with imputed outages are valid, and count. For a sensitivity analysis without those that
#' lost over 8 hours, give `transform(x, valid = valid & mins_outage <= 480)`.
#'
#' @param x A result of [mobility_study()], [mobility_measures()], [mobility_draws()] or
#'   [study_draws()], or any data frame with their columns. The column `valid` says which rows
#'   count; change it to apply a rule of your own.
#' @param by A string: `"person"`, `"week"` (from Monday), `"month"`, or `"weekend"` to set
#'   Saturdays and Sundays apart. All but the first need daily windows.
#' @param measures Strings: the numeric columns to average, your own too. `NULL` takes the
#'   [measures].
#' @param min_days A whole number: the valid days that a row needs to be `valid` itself.
#'   [mobility_reliability()] shows how many a measure needs.
#' @param level A number between 0 and 1: the level of the intervals. `NULL` takes that of `x`.
#' @param statistic A string: `"mean"`, or `"median"` for medians wherever this page says means.
#' @return A data frame with a row for each person and period that has a row in `x`: `id` if `x`
#'   has one; `week` or `month` (the Date on which it begins) or `weekend` (logical); the numbers of
#'   `days` and `valid_days` (`windows` and `valid_windows`, if those are not days); the means;
#'   with draws, `<measure>_lower` and `<measure>_upper`; `valid`; and `unsupported`, which names
#'   the [measures] that the phone could not support on some of those days. A mean is taken over
#'   the valid days on which the measure has a value, and is `NA` if there is none.
#'
#'   For several people, the attribute `"reliability"` holds [mobility_reliability()].
#' @seealso [mobility_exclusions()] for what was left out.
#' @family summaries and models
#' @concept confidence interval
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 3, days = 7, seed = 1)
#' study <- mobility_study(folder, "America/New_York", draws = 40, keep_draws = TRUE, seed = 1)
#' mobility_summary(study, measures = "Hometime")
#' mobility_summary(study, by = "weekend")
#' @export
mobility_summary <- function(x, by = "person", measures = NULL, min_days = 1, level = NULL,
                             statistic = "mean") {
  check_choice(statistic, c("mean", "median"))
  check_choice(by, c("person", "week", "month", "weekend"))
  min_days <- check_number(min_days, min = 1, whole = TRUE)
  level <- check_share(level %||% level_of(x), TRUE, "level")
  days <- as_windows(x)
  measures <- chosen_columns(measures, days)
  labels <- c(unclass(days)[intersect("id", names(days))], period_labels(days, by))
  keys <- do.call(paste, c(list(character(nrow(days))), unname(labels), sep = "\r"))
  sorted <- do.call(order, c(unname(labels), list(seq_along(keys), method = "radix")))
  first <- sorted[!duplicated(keys[sorted])]
  labels <- take_rows(labels, first)
  group <- match(keys, keys[first])
  means <- average_windows(
    days, seq_along(keys), group, length(first), measures, min_days, level, statistic
  )
  marks <- unsupported_column(days, measures, replace(group, !days$valid, NA), length(first))
  settings <- as.list(attr(days, "settings"))
  settings$level <- if (has_draws(days)) level
  if (has_draws(days)) {
    settings$draws <- as.double(length(unique(attr(days, "draws")$.imp)))
    tell(few_draws_note(settings))
  }
  structure(
    new_frame(c(labels, means, list(unsupported = marks$column)), "mobility_summary"),
    settings = settings, statistic = statistic,
    spread = if (has_draws(days)) new_frame(c(labels, attr(means, "spread"))),
    reliability = if (length(unique(days[["id"]])) > 1) {
      structure(mobility_reliability(days, measures), summarised = lapply(means[measures], sort))
    }
  )
}

#' @rdname print-results
#' @export
print.mobility_summary <- function(x, n = 14, ...) {
  title <- paste0(capital(attr(x, "statistic") %||% "mean"), "s over valid")
  print_result(x, paste(title, if (is.null(x[["windows"]])) "days" else "windows"), n)
  print_unsupported(x)
  if (!is.null(attr(x, "reliability"))) {
    cat("# mobility_reliability() gives each measure's ICC, and the days that it needs.\n")
  }
  invisible(x)
}

period_labels <- function(days, by) {
  if (by == "person") {
    return(list())
  }
  date <- window_dates(days)
  day <- as.POSIXlt(date)
  label <- switch(by,
    week = date - (day$wday + 6) %% 7, month = date - day$mday + 1, weekend = day$wday %in% c(0, 6)
  )
  stats::setNames(list(label), by)
}

chosen_columns <- function(measures, x, name = "measures") {
  measures <- measures %||% measure_columns(x)
  numeric <- setdiff(names(x)[vapply(x, is.numeric, NA)], ".imp")
  if (!is.character(measures) || !length(measures) || !all(measures %in% numeric)) {
    wrong <- if (is.character(measures)) setdiff(measures, numeric) else measures
    fail(
      "`", name, "` must name numeric columns of `x`, not ", shown(wrong), ".",
      did_you_mean(wrong, numeric)
    )
  }
  unique(measures)
}
