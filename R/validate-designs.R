# A design is a row of `design` (its label), `on`, `off`, `block_hours` and `outage_hours`.

new_designs <- function(design, on = NA_real_, off = NA_real_, block_hours = NA_real_,
                        outage_hours = NA_real_) {
  unique(data.frame(design, on, off, block_hours, outage_hours))
}

cycle_designs <- function(on, off) {
  on <- check_numbers(on, positive = TRUE, name = "on")
  off <- check_numbers(off, min = 0, name = "off")
  if (length(on) != length(off) && min(length(on), length(off)) > 1) {
    fail("`on` and `off` must have the same length, or one of them length one.")
  }
  new_designs(paste(short_duration(on), "on,", short_duration(off), "off"), on, off)
}

# The designs of thin_gps(), by name.
phone_designs <- function(design) {
  if (!is.null(design) && (!is.character(design) || !length(design))) {
    fail("`design` must be a character vector of the designs of thin_gps().")
  }
  one <- function(name) {
    rule <- sampling_design(name)
    if (setequal(names(rule), c("on", "off"))) new_designs(name, rule$on, rule$off) else
      new_designs(name)
  }
  do.call(rbind, lapply(unique(design), one))
}

block_designs <- function(block_hours) {
  if (!is.null(block_hours)) {
    hours <- check_numbers(block_hours, positive = TRUE, max = 12, name = "block_hours")
    new_designs(paste(hours, "h a day hidden"), block_hours = hours)
  }
}

check_numbers <- function(x, ..., name) {
  if (!is.numeric(x) || !length(x)) {
    fail("`", name, "` must be a numeric vector, not ", shown(x), ".")
  }
  vapply(unname(x), check_number, 0, ..., name = name)
}

short_duration <- function(seconds) {
  ifelse(seconds %% 60 == 0, paste(seconds / 60, "min"), paste(seconds, "s"))
}

# The fixes that a design keeps, when it is delayed by the share `shift` of its period.
kept_fixes <- function(fixes, design, shift) {
  if (is.na(design$block_hours) && is.na(design$on)) {
    rule <- sampling_design(design$design)
    period <- sum(unlist(rule[c("on", "off", "every")]))
    return(thin_gps(fixes, offset = shift * period, design = design$design))
  }
  if (is.na(design$block_hours)) {
    return(thin_gps(fixes, design$on, design$off, offset = shift * (design$on + design$off)))
  }
  # Steps of the golden ratio spread the blocks evenly, and keep them over 14 hours apart.
  days <- as.double(fixes$time) / 86400
  each <- seq(floor(min(days)) - 1, floor(max(days)))
  starts <- each + (each * (sqrt(5) - 1) / 2 + shift) %% 1
  fixes[days - starts[findInterval(days, starts)] >= design$block_hours / 24, , drop = FALSE]
}

# Whether each of `times` is one of the sorted `known`, or lies in a gap that would be filled.
within_reach <- function(times, known, max_gap) {
  fillable <- c(FALSE, diff(known) <= max_gap, FALSE)
  times %in% known | fillable[findInterval(times, known) + 1]
}

#' Which duty cycle do I need?
#'
#' Picks, for each method and measure of a validation, the duty cycle that keeps the GPS on for the
#' smallest proportion of the time and still meets your limits. Of two with the same proportion, it
#' picks the one with less error.
#'
#' The answer is only as good as the pilot data: use a week or more from people like your
#' participants, and several `placements`. A real receiver also needs some seconds of each
#' on-period to find its position.
#'
#' @param x A result of [validate_imputation()] with one or more duty cycles.
#' @param max_error A number: the largest acceptable `error`, in percent.
#' @param min_coverage A number from 0 to 100: the least acceptable `coverage`, in percent.
#' @return A data frame with a row for each method and measure: `method`, `measure`, the cycle's
#'   `on` and `off` in seconds, `percent_on`, and its `error` and `coverage`. These are `NA` where
#'   no cycle that was tried meets the limits and gives an estimate for every window.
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
  good <- cycles[which(cycles$error <= max_error & covers & cycles$n_failed == 0), ]
  good <- good[order(signif(good$percent_on, 10), good$error), ]
  asked <- unique(cycles[c("method", "measure")])
  best <- match(paste(asked$method, asked$measure), paste(good$method, good$measure))
  data.frame(asked, good[best, c("on", "off", "percent_on", "error", "coverage")], row.names = NULL)
}
