# The row of study_attention() for a phone that still sends fixes, but is mostly not recording.

# The days that are looked at, how many are needed, and the share of them that may be lost.
poor_data_rule <- list(days = 14, least_days = 3, share = 1 / 2)

# `x` has one participant's rows. The windows of the first and the last fix are not whole.
poor_data_problem <- function(x) {
  if (!nrow(x) || !has_windows(x) || is.null(x[["mins_unfilled"]])) {
    return(NULL)
  }
  days <- window_axis(x)$hours / 24
  start <- window_order(x) / if (is.null(x[["start"]])) 1 else 86400
  with_fix <- which(x[["n_fixes"]] > 0)
  seen <- range(if (length(with_fix)) start[with_fix] else start)
  recent <- start > seen[1] & start < seen[2] & start + days > seen[2] - poor_data_rule$days
  judged <- sum(days[recent])
  share <- sum(minutes_lost(x, outside = 0)[recent]) / (1440 * judged)
  if (judged >= poor_data_rule$least_days && isTRUE(share > poor_data_rule$share)) {
    new_problem(
      "poor data", "The phone was not recording for ", percent_of(share), " of the last ",
      count_of(round(judged), "day"), ".",
      size = share
    )
  }
}
