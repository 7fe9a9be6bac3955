# Spans of time, as lists of sorted, disjoint `start` and `end` in Unix seconds.

span_seconds <- function(spans) {
  as.double(spans$end - spans$start)
}

# Seconds of the sorted, disjoint `spans` between each two `edges`.
seconds_between <- function(spans, edges) {
  diff(seconds_so_far(spans, edges))
}

seconds_so_far <- function(spans, times) {
  last <- findInterval(times, spans$start)
  c(0, cumsum(spans$end - spans$start))[last + 1] - pmax(c(-Inf, spans$end)[last + 1] - times, 0)
}

# The seconds of `spans` that lie in each window from `start` to `end`.
seconds_within <- function(spans, start, end) {
  seconds_so_far(spans, end) - seconds_so_far(spans, start)
}
