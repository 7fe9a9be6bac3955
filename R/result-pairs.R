# Pairs of windows of one person's days, for the size of a trial and for test-retest reliability.

# A row for each pair of windows of `days` days whose starts are `lag` days apart: the `person`'s
# number, the means `before` and `after`, and whether it is counted `forward` from their first valid
# day, as a trial's are from enrolment. The others are counted back from the last, so that the days
# left over are used too. Half of each window must be valid.
window_pairs <- function(x, measure, days, lag) {
  pairs <- Map(rows_by_person(x), seq_along(unique(row_ids(x))), f = function(rows, person) {
    rows <- rows[x$valid[rows] & is.finite(x[[measure]][rows])]
    day <- as.double(x$date[rows]) - as.double(x$date[rows[1]]) + 1
    last <- max(day, 0) - lag - days + 1
    steps <- seq(0, by = days, length.out = max((last - 1) %/% days + 1, 0))
    start <- union(1 + steps, last - steps)
    sums <- c(0, cumsum(as.double(x[[measure]][rows])))
    mean_from <- function(first) {
      from <- findInterval(first - 1, day)
      to <- findInterval(first + days - 1, day)
      replace((sums[to + 1] - sums[from + 1]) / (to - from), to - from < days / 2, NA)
    }
    own <- list(
      person = rep(person, length(start)), forward = start %in% (1 + steps),
      before = mean_from(start), after = mean_from(start + lag)
    )
    take_rows(own, which(!is.na(own$before + own$after)))
  })
  bind_frames(pairs)
}

# The mean of each person's `values`.
person_means <- function(values, person) {
  vapply(split(values, person), mean, 0, USE.NAMES = FALSE)
}

# Each person's share of the variance that one value from each person would have: the mean of these
# is an unbiased estimate, however the values of one person are correlated.
variance_shares <- function(values, person) {
  means <- person_means(values, person)
  person_means((values - mean(means))^2, person) + stats::var(means) / length(means)
}

check_lag <- function(days, lag) {
  if (any(lag < days)) {
    fail("`lag` must be at least `days`, or the two windows would share days.")
  }
}

no_pairs_text <- function(x, days, lag) {
  spans <- vapply(split(as.double(x$date[x$valid]), row_ids(x)[x$valid]), function(day) {
    diff(range(day)) + 1
  }, 0)
  paste0(
    "Nobody in `x` has two windows of ", count_of(days, "day"), " that start ", lag, " days apart ",
    "and are half valid. That takes ", lag + days, " days, and the longest record has ",
    max(spans, 0), "."
  )
}
