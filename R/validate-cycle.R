#' Which duty cycle do I need?
#'
#' Picks, for each method and measure of a validation, the duty cycle that keeps the GPS on for the
#' smallest proportion of the time and still meets your limits. Of two with the same proportion, it
#' picks the one with less error.
#'
#' `max_error` holds for both `error`, which a few long journeys can decide, and `typical_error`,
#' that of the median day. A warning names each choice whose coverage is over 15 points below the
#' intervals' level, unless you give `min_coverage`.
#'
#' The answer is only as good as the pilot data: use a week or more from people like your
#' participants, and several `placements`. A real receiver also needs some seconds of each
#' on-period to find its position.
#'
#' @param x A result of [validate_imputation()] with one or more duty cycles.
#' @param max_error A number: the largest acceptable `error` and `typical_error`, in percent.
#' @param min_coverage A number from 0 to 100: the least acceptable `coverage`, in percent.
#' @return A data frame with a row for each method and measure: `method`, `measure`, the cycle's
#'   `on` and `off` in seconds, `percent_on`, and its `error`, `coverage` and `typical_error`. These
#'   are `NA` where no cycle that was tried meets the limits and gives every window an estimate.
#' @family validation and simulation
#' @concept duty cycle
#' @concept study design
#' @examples
#' checked <- validate_imputation(
#'   simulate_gps(days = 3, seed = 1), tz = "America/New_York",
#'   on = 60, off = c(300, 600, 1800), method = "LI"
#' )
#' needed_duty_cycle(checked, max_error = 10)
#' @export
needed_duty_cycle <- function(x, max_error = 10, min_coverage = 0) {
  check_columns(x, c("method", "measure", "on", "off", "n_failed", "error", "coverage"))
  max_error <- check_number(max_error, min = 0, infinite = TRUE)
  min_coverage <- check_number(min_coverage, min = 0, max = 100)
  cycles <- as.data.frame(x)[!is.na(x$on), ]
  if (!nrow(cycles)) {
    fail("`x` has no duty cycle: give `on` and `off` to validate_imputation().")
  }
  cycles$percent_on <- 100 * cycles$on / (cycles$on + cycles$off)
  covers <- min_coverage == 0 | cycles$coverage >= min_coverage
  cycles$typical_error <- cycles[["typical_error"]] %||% NA_real_
  accurate <- cycles$error <= max_error & !(cycles$typical_error > max_error) %in% TRUE
  good <- cycles[which(accurate & covers & cycles$n_failed == 0), ]
  good <- good[order(signif(good$percent_on, 10), good$error), ]
  asked <- unique(cycles[c("method", "measure")])
  best <- match(paste(asked$method, asked$measure), paste(good$method, good$measure))
  columns <- c("on", "off", "percent_on", "error", "coverage", "typical_error")
  chosen <- data.frame(asked, good[best, columns], row.names = NULL)
  if (min_coverage == 0) {
    warn_of_poor_coverage(chosen, level_of(x))
  }
  chosen
}

# Straight lines have no interval that could cover anything.
warn_of_poor_coverage <- function(chosen, level) {
  poor <- chosen[which(chosen$coverage < 100 * level - 15 & chosen$method != "LI"), ]
  if (nrow(poor)) {
    warn(
      "At the chosen cycle, the ", 100 * level, "% intervals cover the truth too seldom for ",
      some_of(sprintf("%s (%s, %.0f%%)", poor$measure, poor$method, poor$coverage)),
      ". If you will use the intervals, give `min_coverage`."
    )
  }
}
