#' Which fixes were dropped or set aside, and why
#'
#' Reading *drops* rows that cannot be true. The location-error model then *sets aside* false and
#' stale positions as outliers, and weights the other fixes by their accuracy.
#'
#' @section Reasons:
#' Those of reading are under Cleaning in [read_gps()]. The error model of [mobility_trace()] adds:
#'
#' | reason | meaning |
#' |---|---|
#' | false position | An error, such as a cell tower's position, is more plausible than the trip. |
#' | stale position | The phone repeated its last position while the person moved on. |
#' | coarse: used only for where the person was | Beyond the `accuracy_limit` that you gave. |
#' | coarse: not used | It adds too little to the other fixes, or the method is the paper's. |
#'
#' @param x A result of [read_gps()], or of a function that read fixes, such as
#'   [mobility_measures()].
#' @param each A flag. `TRUE` lists the error model's fixes one by one. Since that shows positions,
#'   `x` must then hold them: a result of [mobility_trace()] or [impute_gaps()], or fixes. What
#'   reading dropped is only counted.
#' @return A data frame with one row for each `file` and `reason`, and the number `n` of rows
#'   dropped. `file` is `NA` for a data frame, and for the error model's reasons. A file or folder
#'   that was skipped, in whole or in part, has its cause as the reason, and `NA` for `n`; or 0 if
#'   it cannot have held fixes, as a PDF or another of Beiwe's streams.
#'
#'   With `each`, a row for each fix: `time`, `latitude`, `longitude`, `accuracy` and `reason`.
#' @family reading and data quality
#' @concept data quality
#' @concept outlier
#' @examples
#' fixes <- simulate_gps(days = 1, seed = 1)
#' dropped_fixes(read_gps(rbind(fixes, fixes[1:5, ]), clean = TRUE))
#'
#' fixes$latitude[100:102] <- fixes$latitude[100:102] + 0.02
#' dropped_fixes(mobility_trace(fixes), each = TRUE)
#' @export
dropped_fixes <- function(x, each = FALSE) {
  if (check_flag(each)) {
    return(each_set_aside(if (inherits(x, "gps_fixes")) quietly(mobility_trace(x)) else x))
  }
  dropped <- attr(x, "dropped", exact = TRUE)
  if (is.null(dropped) && !inherits(x, "gps_fixes")) {
    fail("`x` has no record of dropped fixes: give a result of this package as it was returned.")
  }
  dropped %||% none_dropped()
}

none_dropped <- function() {
  new_frame(list(file = character(), reason = character(), n = double()))
}

# In the order of the engine's verdicts.
set_aside_reasons <- c(
  coarse_used = "coarse: used only for where the person was", coarse_unused = "coarse: not used",
  stale = "stale position", false = "false position"
)

# The fixes that an unedited trace, or the draws of one, carry; NULL if there are none.
carried_fixes <- function(x) {
  fixes <- attr(attr(x, "trace", exact = TRUE) %||% x, "fixes", exact = TRUE)
  if (!is.null(attr(fixes, "set_aside"))) fixes
}

each_set_aside <- function(x) {
  fixes <- carried_fixes(x)
  if (is.null(fixes)) {
    fail("`each` needs the fixes: give them, or an unedited result of mobility_trace().")
  }
  found <- attr(fixes, "set_aside")
  rows <- lapply(fixes[c("time", "latitude", "longitude", "accuracy")], `[`, found$row)
  rows$time <- .POSIXct(rows$time, "UTC")
  new_frame(c(rows, list(reason = unname(set_aside_reasons[found$verdict]))))
}

# The fixes of a trace that were set aside as false or stale; NULL if it was edited.
false_positions <- function(x) {
  if (!is.null(carried_fixes(x))) {
    each <- each_set_aside(x)
    take_rows(each, which(each$reason %in% set_aside_reasons[c("stale", "false")]))
  }
}

set_aside_counts <- function(held) {
  counts <- tabulate(held$set_aside$verdict, length(set_aside_reasons))
  stats::setNames(as.double(counts), names(set_aside_reasons))
}

fixes_held <- function(held) {
  held$used + sum(set_aside_counts(held)[-1])
}

# The share of the fixes that were set aside as false or stale.
share_set_aside <- function(held) {
  share <- sum(set_aside_counts(held)[c("stale", "false")]) / fixes_held(held)
  if (is.na(share)) NA_real_ else share
}

# The table of dropped_fixes(), with this trace's rows in place of any earlier trace's.
with_set_aside <- function(dropped, held) {
  dropped <- dropped %||% none_dropped()
  counts <- unname(set_aside_counts(held))
  added <- list(file = rep(NA_character_, 4), reason = unname(set_aside_reasons), n = counts)
  kept <- !dropped$reason %in% set_aside_reasons
  new_frame(Map(function(old, new) c(old[kept], new[counts > 0]), dropped, added[names(dropped)]))
}
