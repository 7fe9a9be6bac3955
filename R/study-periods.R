# Each participant's own study period: a row of `first` and `last`, Dates of which either may be NA.

check_periods <- function(periods) {
  if (is.null(periods)) {
    return(NULL)
  }
  if (!any(c("first", "last") %in% names(check_columns(periods, character())))) {
    fail("`periods` needs a column `first` or `last`: the first and last day of each `id`.")
  }
  for (name in c("first", "last")) {
    periods[[name]] <- check_dates(periods[[name]] %||% .Date(NA_real_), paste0("periods$", name))
  }
  periods <- unique(periods)
  twice <- anyDuplicated(periods[["id"]] %||% character(nrow(periods)))
  if (twice) {
    fail("`periods` must have one row for each `id`; see row ", twice, ".")
  }
  backward <- which(periods$last < periods$first)
  if (length(backward)) {
    fail("`periods$last` is before `first` in row ", some_of(backward), ".")
  }
  periods
}

check_dates <- function(dates, name) {
  if (inherits(dates, "POSIXt")) {
    dates <- as.Date(format(dates, "%Y-%m-%d"))
  }
  if (!inherits(dates, "Date") || any(abs(as.double(dates)) > 1e5, na.rm = TRUE)) {
    fail("`", name, "` must be dates, such as \"2024-04-01\", not ", shown(dates), ".")
  }
  dates
}

# Unix seconds from the start of the first local day to the end of the last.
period_span <- function(settings) {
  local <- c(as.double(settings$periods$first), as.double(settings$periods$last) + 1) * 86400 +
    3600 * (settings[["day_start"]] %||% 0)
  given <- local[!is.na(local)]
  instants <- if (length(given)) first_instant(local_clock(check_tz(settings$tz), given), given)
  replace(c(-Inf, Inf), !is.na(local), instants)
}

# The fixes of the period, as a source for measure_participant(). The nearest fix on either side
# stays, to close the gaps at the period's ends.
period_source <- function(source, settings, threads) {
  reading <- c(source, settings[setdiff(names(settings), names(source))], threads = threads)
  fixes <- read_for(source$x, reading[names(reading) != "x"])
  span <- period_span(settings)
  time <- as.double(fixes$time)
  until <- pmax(time, as.double(fixes[["stay_until"]] %||% NA), na.rm = TRUE)
  inside <- which(until >= span[1] & time < span[2])
  if (!length(inside)) {
    fail("There is no fix within the study period.", class = "mobimpute_no_data")
  }
  kept <- seq(max(min(inside) - 1, 1), min(max(inside) + 1, length(time)))
  outside <- length(time) - length(kept)
  dropped <- bind_frames(list(dropped_fixes(fixes), if (outside) {
    new_frame(list(file = NA_character_, reason = "outside the study period", n = outside + 0))
  }))
  if (outside) {
    tell(new_note(
      "period", "info",
      "Left out ", count_of(outside, "fix", "fixes"), " outside the study period."
    ))
  }
  period <- ifelse(is.finite(span), range(time[kept], until[kept]), span)
  origin <- fixes_origin(source$x, reading_arguments(source$x, reading), period, length(kept))
  list(x = structure(fixes[kept, ], dropped = dropped, origin = origin))
}

# Whether each row's window belongs to the period. Calendar windows need only overlap it.
in_period <- function(x, settings) {
  if (is.null(x[["start"]])) {
    return(!(x$date < settings$periods$first | x$date > settings$periods$last) %in% TRUE)
  }
  span <- period_span(settings)
  edges <- lapply(unclass(x)[c("start", "end")], as.double)
  if (is.data.frame(settings[["by"]])) {
    return(edges$start >= span[1] & edges$end <= span[2])
  }
  edges$end > span[1] & edges$start < span[2]
}
