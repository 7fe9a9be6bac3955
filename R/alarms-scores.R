# The arithmetic of mobility_alarms(), for one person's valid days. Its help has the steps.

# The measures are nearly collinear, and without a ridge their noise would decide the distance.
alarm_ridge <- 0.5

# `values` is an array of measures by draws by days. Gives a matrix with a row for each day, and the
# columns `distance`, `p_value`, `score` and each measure's normal score. Days not judged are NA.
day_scores <- function(values, signs, reference, min_days) {
  size <- dim(values)
  values <- matrix(round(values, 6), size[1] * size[2])
  scores <- matrix(NA_real_, size[3], 3 + size[1])
  # Whether each of the `days` is above (1) or below (-1) `day`. A missing value ties with all.
  compare <- function(days, day) {
    side <- sign(values[, days, drop = FALSE] - values[, day])
    replace(side, is.na(side), 0)
  }
  # A day's lead is the number of days in the window below it, less the number above.
  leads <- matrix(0, nrow(values), 0)
  for (day in seq_len(size[3])) {
    earlier <- seq(to = day - 1, length.out = min(day - 1, reference))
    if (ncol(leads) > reference) {
      leads <- leads[, -1, drop = FALSE] - compare(earlier, earlier[1] - 1)
    }
    side <- compare(earlier, day)
    leads <- cbind(leads + side, -rowSums(side))
    if (day > min_days) {
      scores[day, ] <- last_day_scores(leads, signs)
    }
  }
  scores
}

last_day_scores <- function(leads, signs) {
  measures <- length(signs)
  days <- ncol(leads)
  # A lead of L is the mid-rank (L + days + 1) / 2.
  normal <- stats::qnorm(seq(1, days, by = 1 / 2) / (days + 1))
  z <- matrix(normal[leads + days], measures)
  covariance <- tcrossprod(z) / ncol(z) + diag(alarm_ridge, measures)
  squared <- matrix(colSums(z * (solve(covariance) %*% z)), ncol = days)
  own <- rowMeans(matrix(normal[leads[, days] + days], measures))
  spread <- max(sqrt(mean((signs %*% z)^2)), 1e-6)
  c(
    mean(sqrt(squared[, days])), mean(squared >= squared[, days] - 1e-9), sum(signs * own) / spread,
    own
  )
}

# Page's two-sided CUSUM of `score`, which starts again after an alarm. Gives the larger sum with
# its sign, and at an alarm the `first` day of the run that raised it.
two_sided_cusum <- function(score, allowance, limit) {
  sums <- c(0, 0)
  began <- c(1, 1)
  cusum <- first <- rep(NA_real_, length(score))
  for (day in which(!is.na(score))) {
    began[sums == 0] <- day
    sums <- pmax(sums + c(1, -1) * score[day] - allowance, 0)
    side <- which.max(sums)
    cusum[day] <- c(1, -1)[side] * sums[side]
    if (sums[side] > limit) {
      first[day] <- began[side]
      sums[] <- 0
    }
  }
  list(cusum = cusum, first = first)
}
