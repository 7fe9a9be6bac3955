#' The size of a trial, from pilot data
#'
#' How many people each arm of a two-arm trial needs, when the endpoint is the change in a measure's
#' mean from one window of days to a later one. The SD of that change comes from real windows of
#' the pilot, so it includes the serial correlation of days, the drift of people's habits, missing
#' days and the error of imputation. The ICC of single days leaves those out, and gives too small a
#' trial.
#'
#' 1. A pair is two windows that start `lag` days apart, within a person's record. One starts every
#'    `days` days from their first valid day, and likewise back from their last, so that no day is
#'    left over. A window needs half of its days to be valid, and is the mean of those.
#' 2. With \eqn{d} the change within a pair, \eqn{m_i} the mean of \eqn{d} for person \eqn{i} of
#'    \eqn{k}, and \eqn{\bar m} the mean of the \eqn{m_i}, let \eqn{q_i} be the person's mean of
#'    \eqn{(d - \bar m)^2}, plus \eqn{var(m) / k}. `sd_change` is the square root of the mean of the
#'    \eqn{q_i}. With one pair a person, it is the sample SD.
#' 3. Its confidence interval is the chi-squared one, with Satterthwaite's degrees of freedom from
#'    the variance of the \eqn{q_i}, but no more than the forward pairs, less one.
#' 4. `n` is that of a two-sided, two-sample t test of the changes: [stats::power.t.test()].
#'
#' `n` counts people who give both windows: add those whom you expect to lose. With a small pilot,
#' plan for `n_upper`. The pilot should be untreated, and have the trial's kind of people, phones
#' and enrolment: if all of its people began on one date, they share their holidays too. A few long
#' journeys can decide the SD of a distance, so consider its logarithm as the endpoint. From one
#' person, the SD is the root mean square of their own changes.
#'
#' @param x The pilot's daily measures, as for [mobility_summary()]. Draws are not needed.
#' @param measure A string: the numeric column that is the endpoint, your own too.
#' @param effect Numbers other than 0: the difference between the arms' mean changes that the trial
#'   should detect, in the measure's unit.
#' @param days Whole numbers: the days in each window. Give several to compare them.
#' @param lag Whole numbers, at least `days`: the days from the start of the first window to the
#'   start of the second.
#' @param power,alpha Numbers between 0 and 1: the power, and the two-sided significance level.
#' @param level A number between 0 and 1: the level of the confidence intervals.
#' @return A data frame with a row for each combination of `effect`, `days` and `lag`: `measure` and
#'   those three; the pilot's `participants` who have a pair of windows; `sd_change`,
#'   `sd_change_lower` and `sd_change_upper`; `n` for each arm, with `n_lower` and `n_upper` at
#'   those bounds; `power` and `alpha`; and `unsupported`, as in [mobility_summary()].
#' @seealso [mobility_reliability()] for the smallest change that is detectable in one person.
#' @family endpoints
#' @concept sample size
#' @concept study design
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 4, days = 10, seed = 1, interval = 60)
#' pilot <- mobility_study(folder, "America/New_York", draws = 5, seed = 1)
#' plan <- mobility_power(pilot, "Hometime", effect = 60, days = 1:3, lag = 7)
#' plan
#' plot(plan)
#' @export
mobility_power <- function(x, measure, effect, days, lag, power = 0.8, alpha = 0.05,
                           level = 0.95) {
  x <- as_days(x)
  measure <- one_measure(measure, x)
  if (missing(effect) || missing(days) || missing(lag)) {
    fail("Give the `effect` to detect, the `days` in a window, and the `lag` between windows.")
  }
  grid <- expand.grid(
    days = unique(check_numbers(days, min = 1, whole = TRUE, name = "days")),
    lag = unique(check_numbers(lag, min = 1, whole = TRUE, name = "lag")),
    effect = unique(check_numbers(effect, name = "effect"))
  )
  test <- list(power = check_share(power, open = TRUE), alpha = check_share(alpha, open = TRUE))
  level <- check_level(level)
  check_lag(grid$days, grid$lag)
  if (any(effect == 0) || power <= alpha) {
    fail("No trial can be planned for an `effect` of 0, or for a `power` of `alpha` or less.")
  }
  spread <- bind_frames(Map(grid$days, grid$lag, f = function(days, lag) {
    sd_of_change(window_pairs(x, measure, days, lag), level)
  }))
  unmet <- which(spread$participants == 0)
  problem <- if (length(unmet)) no_pairs_text(x, grid$days[unmet[1]], grid$lag[unmet[1]])
  if (length(unmet) == nrow(grid)) {
    fail(problem)
  }
  if (all(spread$sd_change < 1e-9, na.rm = TRUE)) {
    fail("The change in `", measure, "` does not vary in `x`, so it gives no SD to plan with.")
  }
  sizes <- lapply(spread[-1], function(sd) unlist(.mapply(arm_size, list(grid$effect, sd), test)))
  marks <- unsupported_column(x, measure, ifelse(x$valid, 1, NA), 1)
  columns <- c(
    measure = measure, grid[c("effect", "days", "lag")], spread,
    stats::setNames(sizes, c("n", "n_lower", "n_upper")), test, unsupported = marks$column
  )
  out <- new_frame(lapply(columns, rep_len, nrow(grid)), "mobility_power")
  notes <- c(pilot_notes(x, spread$participants, problem), marks$note)
  structure(out, settings = c(list(level = level), tell(notes)))
}

sd_of_change <- function(pairs, level) {
  people <- length(unique(pairs$person))
  change <- pairs$after - pairs$before
  shares <- if (people > 1) variance_shares(change, pairs$person) else mean(change^2)
  apart <- max(sum(pairs$forward), people)
  df <- min(2 * people * mean(shares)^2 / stats::var(shares), apart - 1, na.rm = TRUE)
  df <- max(df, 1)
  sd <- sqrt(mean(shares) * c(1, df / stats::qchisq((1 + c(level, -level)) / 2, df)))
  sd[is.nan(sd)] <- NA
  new_frame(list(
    participants = people, sd_change = sd[1], sd_change_lower = sd[2], sd_change_upper = sd[3]
  ))
}

arm_size <- function(effect, sd, power, alpha) {
  t_test <- function(...) stats::power.t.test(delta = abs(effect), sd = sd, sig.level = alpha, ...)
  if (is.na(sd)) {
    NA_real_
  } else if (sd == 0 || t_test(n = 2)$power >= power) {
    2
  } else {
    ceiling(t_test(power = power, tol = 1e-8)$n)
  }
}

# `used` is the number of people behind each row.
pilot_notes <- function(x, used, problem) {
  people <- length(unique(row_ids(x)))
  fewest <- min(used[used > 0])
  c(
    if (!is.null(problem)) new_note("pilot", "warning", problem, " Such rows are NA."),
    if (fewest < people) {
      new_note(
        "pilot", "info", "As few as ", fewest, " of ", people, " participants have two windows ",
        "that are half valid: see `participants`. Expect to lose people from the trial likewise."
      )
    },
    if (fewest < 10) {
      new_note(
        "pilot", "check", "The SD rests on ", count_of(fewest, "person", "people"), ". People ",
        "differ in how much they change, so even its interval may be far out."
      )
    }
  )
}

#' @rdname print-results
#' @export
print.mobility_power <- function(x, n = 14, ...) {
  first <- c("measure", "effect", "days", "lag", "sd_change", "n", "n_lower", "n_upper")
  shown <- x[union(intersect(first, names(x)), names(x))]
  counts <- intersect(c("days", "lag", "n", "n_lower", "n_upper"), names(x))
  shown[counts] <- lapply(unclass(x)[counts], written_out)
  print_result(shown, "People needed in each arm", n)
  print_unsupported(x)
  invisible(x)
}
