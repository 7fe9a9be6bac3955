#' What each column of a result means
#'
#' A data dictionary to keep with a table of results, or to paste into a supplement. It has the
#' words of the help page [measures], and goes by the names of the columns alone, so it also works
#' on a CSV file that was read back.
#'
#' @param x A data frame, such as a result of [mobility_measures()], [mobility_draws()],
#'   [mobility_study()] or [mobility_summary()], or a character vector of column names.
#' @return A data frame with a row for each column of `x`, in order: `name`, `unit` and
#'   `definition`. The last two are `NA` for a column that the package does not make.
#' @family results
#' @concept data dictionary
#' @examples
#' fixes <- simulate_gps(days = 2, seed = 1, interval = 60)
#' daily <- mobility_measures(fixes, tz = "America/New_York", measures = c("Hometime", "RoG"))
#' mobility_dictionary(daily)
#' @export
mobility_dictionary <- function(x) {
  if (missing(x) || !is.data.frame(x) && !is.character(x)) {
    fail("`x` must be a data frame of results, or the names of its columns.")
  }
  name <- if (is.data.frame(x)) names(x) else as.vector(x)
  # A zone whose own name ends like a bound has bounds of its own.
  bound <- grepl("_(lower|upper)$", name) & !paste0(name, "_lower") %in% name
  measure <- ifelse(bound, sub("_(lower|upper)$", "", name), name)
  base <- base_measure(measure)
  measures <- rbind(measure_table(), zone_columns(base), exposure_columns(base))
  measures <- rbind(measures, per_day_columns(measures))
  measures <- rbind(measures, compared_columns(measures))
  bounds <- take_rows(measures, match(measure[bound], measures$name))
  bounds <- data.frame(
    name = name[bound], unit = bounds$unit,
    definition = sprintf(
      "%s bound of the interval for %s, from the quantiles of the draws.",
      ifelse(endsWith(name[bound], "_lower"), "Lower", "Upper"), bounds$name
    )
  )
  summary <- any(c("valid_days", "valid_windows") %in% name)
  if (summary) {
    measures$definition <- paste(
      "The", attr(x, "statistic") %||% "mean", "over valid windows of:", measures$definition
    )
  }
  known <- rbind(
    measures, bounds[!is.na(bounds$unit), ], if (summary) summary_columns(), other_columns(),
    endpoint_columns(name)
  )
  found <- take_rows(known, match(name, known$name))
  found$name <- name
  found
}

zone_columns <- function(names) {
  names <- unique(grep("^TimeIn_.", names, value = TRUE))
  zones <- sub("^TimeIn_", "", names)
  data.frame(
    name = names, unit = rep("min", length(names)),
    definition = replace(
      sprintf("Time inside the zone \"%s\", pausing or moving.", zones), zones == "beyond",
      "Time outside the last ring round home, pausing or moving."
    )
  )
}

per_day_columns <- function(measures) {
  defined(
    paste0(measures$name, "_per_day"), paste0(measures$unit, "/day"), measures$definition,
    "Divided by the days that are observed or imputed."
  )
}

defined <- function(name, unit, ...) {
  data.frame(name, unit, definition = paste(...))
}

compared_columns <- function(measures) {
  name <- measures$name
  rbind(
    defined(paste0(name, "_baseline"), measures$unit, "Mean", name, "in the baseline."),
    defined(paste0(name, "_change"), measures$unit, name, "less the person's baseline.")
  )
}

# Some of these names are common in users' own tables, so they count only beside the others.
endpoint_columns <- function(names) {
  rbind(
    defined("unsupported", "text", "The measures that the fixes are too far apart to support."),
    if ("baseline_days" %in% names) {
      rbind(
        defined("day", "days", "Days since the person's event, which is on day 0."),
        defined("baseline_days", "count", "The valid days in the person's baseline.")
      )
    },
    if ("cusum" %in% names) alarm_columns(grep("_z$", names, value = TRUE))
  )
}

alarm_columns <- function(scores) {
  rbind(
    defined("p_value", "0 to 1", "The proportion of the person's recent days that are as unusual."),
    defined("alarm", "logical", "Whether the CUSUM passed its limit on this day."),
    defined("changed", "text", "The measures that moved, and in which direction."),
    defined("since", "date", "When the change that raised the alarm began."),
    defined("distance", "SD", "The Mahalanobis distance of the day's normal scores."),
    defined("score", "SD", "The signed sum of the normal scores; below 0 is less mobile."),
    defined("cusum", "SD", "The larger of the two cumulative sums; below 0 is less mobile."),
    if (length(scores)) defined(scores, "SD", "The measure's normal score among recent days.")
  )
}

summary_columns <- function() {
  rbind(
    defined("week", "date", "The Monday on which the week begins."),
    defined("month", "date", "The first day of the month."),
    defined("weekend", "logical", "Whether the row is for Saturdays and Sundays, or for weekdays."),
    defined(c("days", "windows"), "count", "The windows that were measured, valid or not."),
    defined(c("valid_days", "valid_windows"), "count", "The valid windows, which are averaged."),
    defined("valid", "logical", "Whether there are at least `min_days` valid windows.")
  )
}

# The columns that name a row, and those of data quality.
other_columns <- function() {
  rbind(
    defined("id", "text", "The participant."),
    defined(".imp", "number", "The draw: which of the completed traces was measured."),
    defined("date", "date", "The local date on which the window begins."),
    defined("half", "text", "The half of the day: day from 08:00, or night from 20:00."),
    defined("start", "date and time", "When the window begins."),
    defined("end", "date and time", "When the window ends; that instant is not in it."),
    defined("n_fixes", "count", "Fixes that were used."),
    defined("hours_with_fix", "count", "Hours, counted from the window's start, that have a fix."),
    defined("longest_gap_mins", "min", "The longest time in the window without observation."),
    defined("mins_unfilled", "min", "Time that is neither observed nor imputed."),
    defined(
      "mins_outage", "min", "Time in outages, whether filled or not: silences between the first",
      "fix and the last that are far longer than the phone's own sampling explains."
    ),
    defined(
      "valid", "logical",
      "Whether the window is complete enough to be analysed, by the argument `valid`."
    ),
    defined(
      "sampling", "text", "How the phone sampled in most of the window: continuous, duty cycle,",
      "sparse or on movement."
    ),
    defined("mins_known", "min", "Time that is observed or imputed, which the totals cover."),
    defined("home_number", "number", "The home at the window's end, numbered in order of time."),
    defined("local_start", "time", "The window's start on the participant's own clock."),
    defined("local_end", "time", "The window's end on the participant's own clock.")
  )
}

# Rows of the dictionary as a Markdown table, for the help page of the measures.
help_table <- function(columns) {
  rows <- sprintf("| `%s` | %s | %s |", columns$name, columns$unit, columns$definition)
  paste(c("| name | unit | definition |", "|---|---|---|", rows), collapse = "\n")
}
