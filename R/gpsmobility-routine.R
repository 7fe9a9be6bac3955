# nolint start: object_name_linter.

#' How similar the days of a mobility matrix are
#'
#' `DayDist()` gives the similarity of day `i1` to day `i2`, as [measures] defines it: despite its
#' name, 1 means the same routine. `DailyRoutineIndex()` gives a day's mean similarity to the
#' others.
#'
#' @param i1,i2,indday Whole numbers: positions in `subsetinds_v`.
#' @param mobmat A [mobility matrix][gpsmobility].
#' @param subsetinds_v A list with the row numbers of each day.
#' @param subsetdayofweek_v A character vector: each day's weekday in English, such as `"Monday"`.
#' @param subsetstarttime_v Each day's midnight, as Unix seconds or POSIXct.
#' @param tz A string: the participant's time zone. `""` is the machine's.
#' @param CENTERRAD A positive number: the metres within which two positions match.
#' @return `DayDist()` gives a number from 0 to 1. `DailyRoutineIndex()` gives `list(cscore,
#'   wscore)`: `CircdnRtn` and `WkEndDayRtn`. They are `NA` when there is no hour to compare.
#' @examples
#' # At home all Thursday, and away from noon on Friday.
#' mobmat <- rbind(c(2, 0, 0, 0, NA, NA, 36 * 3600), c(2, 900, 0, 36 * 3600, NA, NA, 48 * 3600))
#' rows <- list(1, 1:2)
#' midnights <- c(0, 86400)
#' DayDist(1, 2, mobmat, rows, midnights, "UTC", 200)
#' DailyRoutineIndex(1, mobmat, rows, c("Thursday", "Friday"), midnights, "UTC", 200)
#' @export
DailyRoutineIndex <- function(indday, mobmat, subsetinds_v, subsetdayofweek_v, subsetstarttime_v,
                              tz, CENTERRAD) {
  days <- check_day_rows(mobmat, subsetinds_v, subsetstarttime_v)
  indday <- check_number(indday, min = 1, max = nrow(days), whole = TRUE)
  names <- c("Saturday", "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
  weekday <- match(unlist(subsetdayofweek_v), names)
  if (anyNA(weekday) || length(weekday) != nrow(days)) {
    fail("`subsetdayofweek_v` must have an English weekday, such as \"Monday\", for each day.")
  }
  days$weekend <- as.double(weekday <= 2)
  scores <- day_similarity(take_rows(days, union(indday, seq_along(weekday))), tz, CENTERRAD)
  list(cscore = scores[1], wscore = scores[2])
}

#' @rdname DailyRoutineIndex
#' @export
DayDist <- function(i1, i2, mobmat, subsetinds_v, subsetstarttime_v, tz, CENTERRAD) {
  days <- check_day_rows(mobmat, subsetinds_v, subsetstarttime_v)
  pair <- c(
    check_number(i1, min = 1, max = nrow(days), whole = TRUE),
    check_number(i2, min = 1, max = nrow(days), whole = TRUE)
  )
  day_similarity(take_rows(days, pair), tz, CENTERRAD)[1]
}

# nolint end

# A data frame of each day's `rows` (a matrix), `start` and `weekend`.
check_day_rows <- function(mobmat, rows, midnights) {
  mat <- check_mobmat(mobmat)
  within <- function(day) is.null(day) || is.numeric(day) && all(day %in% seq_len(nrow(mat)))
  if (!is.list(rows) || !all(vapply(rows, within, NA))) {
    fail("`subsetinds_v` must be a list of row numbers of `mobmat`.")
  }
  midnights <- unlist(if (inherits(midnights, "POSIXt")) as.double(midnights) else midnights)
  seconds <- is.numeric(midnights) && isTRUE(all(abs(midnights) <= 1e11))
  if (!seconds || length(midnights) != length(rows)) {
    fail("`subsetstarttime_v` must have a midnight, in Unix seconds or POSIXct, for each day.")
  }
  day <- function(rows) check_timeline(mobmat_rows(mat, unique(rows)), "mobmat")
  new_frame(list(
    rows = lapply(unname(rows), day), start = as.double(midnights), weekend = double(length(rows))
  ))
}

day_similarity <- function(days, tz, radius) {
  radius <- check_number(radius, positive = TRUE, name = "CENTERRAD")
  clock <- clock_over(check_old_tz(tz), days$start)
  days$day <- local_time(clock, days$start)
  days$end <- first_instant(clock, days$day + 86400)
  native(rs_matrix_likeness(days$rows, days, clock, radius))
}
