#' Unusual days, and alarms for a sustained change
#'
#' Compares each day with the same person's earlier days: how unusual it is, and whether a sustained
#' change has begun, as when someone withdraws before a relapse. **This is a research tool, and no
#' medical device.** It has not been validated against any clinical outcome. A holiday or a new job
#' raises an alarm too, and no decision about a patient should rest on one, or on its absence.
#'
#' Each valid day is judged with its *reference*: the last `reference` valid days before it.
#'
#' 1. In each draw, each measure becomes its normal score \eqn{z = \Phi^{-1}(r / (n + 1))}, where
#'    \eqn{r} is its mid-rank among the \eqn{n} days: the reference and the day itself. So one long
#'    journey counts as the highest rank, and no more.
#' 2. `distance` is the Mahalanobis distance of the day's scores from 0. Their covariance is taken
#'    over all \eqn{n} days and all draws, plus a ridge of 0.5, since the measures are collinear.
#' 3. `p_value` is the proportion of the \eqn{n} days whose distance is at least the day's own: a
#'    conformal p-value, which assumes that days are exchangeable. It cannot be below \eqn{1 / n},
#'    and is not adjusted for testing every day.
#' 4. `score` is the sum of the normal scores, signed so that less mobility is negative, over the
#'    root mean square of that sum in the \eqn{n} days. So it has an SD of 1.
#' 5. These are averaged over the draws. The draws of a day that is mostly imputed disagree, so its
#'    score tends to 0 and its p-value to 0.5: such a day counts for less.
#' 6. Page's two-sided CUSUM adds up the scores:
#'    \eqn{S^+ = \max(0, S^+ + score - 0.5)} and \eqn{S^- = \max(0, S^- - score - 0.5)}. An `alarm`
#'    is raised when either exceeds `limit`, and both then start again from 0.
#'
#' A change that lasts becomes part of the reference, and stops raising alarms. Days that are not
#' valid are skipped: use [study_attention()] for a phone that falls silent. `vignette("accuracy")`
#' gives the rates of alarms on real phones.
#'
#' Later rows of `x` never change an earlier row of the result. But the draws themselves use the
#' whole trace, unless they were made with `past_only = TRUE`. Give that to monitor a running study,
#' or to claim that an event was predicted.
#'
#' @param x Daily draws: a result of [mobility_draws()] or [study_draws()], or of [mobility_study()]
#'   with `keep_draws = TRUE`.
#' @param measures Strings: the numeric columns to watch. `NULL` takes those that `x` has of
#'   `Hometime`, `DistTravelled`, `RoG`, `MaxHomeDist`, `SigLocsVisited` and `SigLocEntropy`. In
#'   your own columns, more is taken to mean more mobility.
#' @param reference A whole number: the earlier valid days with which a day is compared.
#' @param min_days A whole number: the earlier valid days that a day needs to be judged.
#' @param limit A positive number: the CUSUM's decision limit. A lower one gives earlier alarms, and
#'   more false ones.
#' @return A data frame with a row for each person and day, in order: `id` if `x` has one, `date`,
#'   and these, which are `NA` on a day that is not judged:
#'   * `p_value` and `alarm`.
#'   * `changed`: at an alarm, the measures whose mean normal score since the change began exceeds
#'     0.5 in size, as in `"Hometime up, RoG down"`. On another day with a p-value of 0.1 or less,
#'     those whose own exceeds 1.
#'   * `since`: at an alarm, the date on which that CUSUM last rose from 0.
#'   * `distance`, `score`, and `cusum`: the larger sum, negative for less mobility.
#'   * `<measure>_z`: each measure's normal score.
#'
#'   Then `valid`, and `unsupported` as in [mobility_summary()].
#' @family endpoints
#' @concept anomaly detection
#' @concept relapse
#' @concept CUSUM
#' @examples
#' activity <- rep(c(1, 0), c(28, 7))
#' fixes <- thin_gps(simulate_gps(35, seed = 1, interval = 30, activity = activity), 120, 600)
#' alarms <- mobility_alarms(mobility_draws(fixes, "America/New_York", draws = 20, seed = 1))
#' subset(alarms, alarm)
#' plot(alarms)
#' @export
mobility_alarms <- function(x, measures = NULL, reference = 28, min_days = min(14, reference),
                            limit = 4) {
  reference <- check_number(reference, min = 7, max = 3660, whole = TRUE)
  min_days <- check_number(min_days, min = 7, max = reference, whole = TRUE)
  limit <- check_number(limit, positive = TRUE)
  draws <- alarm_draws(x)
  undrawn <- setdiff(intersect(measures, names(x)), names(draws))
  if (length(undrawn)) {
    fail("`", undrawn[1], "` has no draws. Add it to the result of study_draws(), and give that.")
  }
  measures <- chosen_columns(measures %||% usual_alarm_measures(draws), draws)
  people <- lapply(rows_by_person(draws), function(rows) {
    own <- take_rows(unclass(draws)[c(".imp", "date", "valid", measures)], rows)
    person_alarms(own, measures, reference, min_days, limit)
  })
  out <- if (per_participant(draws)) stack_frames(people, names(people)) else people[[1]]
  judged <- replace(seq_len(nrow(out)), is.na(out$alarm), NA)
  group <- judged[match(window_keys(x), window_keys(out))]
  marks <- unsupported_column(x, measures, group, nrow(out))
  out <- new_frame(c(out, list(unsupported = marks$column)), "mobility_alarms")
  out <- with_notes(out, x, c(alarm_notes(people, draws, min_days, x), marks$note))
  structure(out, limit = limit)
}

alarm_allowance <- 0.5

alarm_draws <- function(x) {
  check_daily(x)
  draws <- if (is_draws(x)) x else if (inherits(x, "mobility_study")) study_draws(x) else fail(
    "`x` has no draws, which show how much of a day was imputed. Give a result of ",
    "mobility_draws(), or a study that was run with `keep_draws = TRUE`."
  )
  if (!nrow(draws)) {
    fail("`x` has no rows.")
  }
  draws <- take_rows(draws_with_valid(draws), TRUE)
  draws$date <- window_dates(draws)
  draws
}

usual_alarm_measures <- function(draws) {
  usual <- c("Hometime", "DistTravelled", "RoG", "MaxHomeDist", "SigLocsVisited", "SigLocEntropy")
  if (!any(usual %in% names(draws))) {
    fail("`x` has none of ", toString(usual), ". Name the columns to watch in `measures`.")
  }
  intersect(usual, names(draws))
}

# `draws` are one person's, in order of date.
person_alarms <- function(draws, measures, reference, min_days, limit) {
  dates <- unique(draws$date)
  day <- match(draws$date, dates)
  imp <- match(draws$.imp, unique(draws$.imp))
  if (anyDuplicated(day * max(imp) + imp) || nrow(draws) != length(dates) * max(imp)) {
    fail("`x` must have each of a person's days once in every draw.")
  }
  values <- t(as.matrix(draws[order(day, imp), measures, drop = FALSE]))
  valid <- tabulate(day[!draws$valid], length(dates)) == 0
  values <- array(values, c(length(measures), max(imp), length(dates)))
  used <- which(valid & colSums(!is.na(values), dims = 2) > 0)
  scores <- day_scores(values[, , used, drop = FALSE], mobility_sign(measures), reference, min_days)
  scores <- scores[match(seq_along(dates), used), , drop = FALSE]
  z <- scores[, -(1:3), drop = FALSE]
  score <- scores[, 3]
  sums <- two_sided_cusum(score, alarm_allowance, limit)
  new_frame(c(
    list(
      date = dates, p_value = scores[, 2], alarm = replace(!is.na(sums$first), is.na(score), NA),
      changed = changed_measures(z, measures, sums$first, scores[, 2]), since = dates[sums$first],
      distance = scores[, 1], score = score, cusum = sums$cusum
    ),
    stats::setNames(split(z, col(z)), paste0(measures, "_z")), list(valid = valid)
  ))
}

changed_measures <- function(z, measures, first, p_value) {
  text <- rep(NA_character_, nrow(z))
  for (day in which(!is.na(first) | p_value <= 0.1)) {
    mean <- colMeans(z[seq(min(first[day], day, na.rm = TRUE), day), , drop = FALSE], na.rm = TRUE)
    moved <- abs(mean) > if (is.na(first[day])) 1 else alarm_allowance
    text[day] <- listed_measures(paste(measures, ifelse(mean > 0, "up", "down"))[moved])
  }
  text
}

alarm_notes <- function(people, draws, min_days, x) {
  published <- any(is_published(attr(x, "settings")["method"]))
  short <- names(Filter(function(days) all(is.na(days$alarm)), people))
  c(
    if (length(short)) {
      new_note(
        "alarms", "check", "No day could be judged", for_people(short), ": that takes ", min_days,
        " valid days before it."
      )
    },
    if (length(unique(draws$.imp)) < 5 || published) {
      new_note(
        "draws", "check", "With under 5 draws, or with the paper's methods, imputed time counts ",
        "almost as much as observed time. Use 20 or more draws of the default method."
      )
    }
  )
}

#' @rdname print-results
#' @export
print.mobility_alarms <- function(x, n = 14, ...) {
  shown <- structure(x, settings = NULL)
  if (is.character(x[["changed"]])) {
    cut <- which(nchar(x$changed) > 40)
    shown$changed[cut] <- paste0(strtrim(x$changed[cut], 37), "...")
  }
  print_result(shown, "Unusual days and alarms", n)
  print_unsupported(x)
  if (is.logical(x[["alarm"]])) {
    raised <- count_of(sum(x$alarm, na.rm = TRUE), "alarm")
    cat("# ", raised, " in ", count_of(sum(!is.na(x$alarm)), "judged day"), ".\n", sep = "")
  }
  invisible(x)
}
