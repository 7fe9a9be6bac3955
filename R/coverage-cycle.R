# The duty cycle that the times of fixes show. Seconds throughout.

# Returns `on` and `off`, NA where there is no cycle. A known `off` is taken as it is.
find_duty_cycle <- function(times, min_gap, off = NULL) {
  steps <- diff(times)
  gaps <- which(steps > min_gap + 1e-6)
  # The last fix of a run stands for one more step of recording.
  spacing <- if (length(gaps) < length(steps)) stats::median(steps[steps <= min_gap + 1e-6]) else 0
  runs_between <- function(silence) {
    breaks <- gaps[steps[gaps] >= 0.9 * silence]
    list(
      on = times[breaks[-1]] - times[utils::head(breaks, -1) + 1] + spacing,
      period = diff(times[breaks + 1])
    )
  }
  if (!is.null(off)) {
    return(list(on = if (off > 0) stats::median(runs_between(off)$on) else NA_real_, off = off))
  }
  for (silence in common_silences(steps[gaps])) {
    runs <- runs_between(silence)
    on <- stats::median(runs$on)
    if (mean(near(runs$period, on + silence - spacing)) >= 1 / 3) {
      return(list(on = on, off = silence - spacing))
    }
  }
  list(on = NA_real_, off = NA_real_)
}

near <- function(values, centre) {
  abs(values - centre) <= 0.1 * centre
}

# The lengths, up to two hours, that ten or more silences share to within 10%: most shared first.
common_silences <- function(silences) {
  silences <- sort(silences[silences <= 2.2 * 3600])
  found <- double()
  while (length(silences) && length(found) < 5) {
    shared <- findInterval(1.1 * silences, silences) - findInterval(0.9 * silences, silences)
    if (max(shared) < 10) {
      break
    }
    alike <- near(silences, silences[which.max(shared)])
    found <- c(found, stats::median(silences[alike]))
    silences <- silences[!alike]
  }
  found
}

# The parts of the gaps between `observed` spans that one off-period does not explain. A gap that
# overruns it by no more than `min_gap`, which is ordinary sampling, is explained in full.
unexplained_spans <- function(observed, off, min_gap) {
  start <- utils::head(observed$end, -1)
  end <- observed$start[-1]
  if (is.na(off) || off == 0) {
    return(list(start = start, end = end))
  }
  long <- end - start > off + min_gap
  list(start = start[long] + off, end = end[long])
}

# Seconds of the sorted, disjoint `spans` between each two `edges`.
seconds_between <- function(spans, edges) {
  last <- findInterval(edges, spans$start)
  total <- c(0, cumsum(spans$end - spans$start))[last + 1]
  diff(total - pmax(c(-Inf, spans$end)[last + 1] - edges, 0))
}

describe_cycle <- function(on, off) {
  long <- function(seconds) {
    ifelse(seconds < 180, sprintf("%.0f s", seconds), paste(round(seconds / 60, 1), "min"))
  }
  text <- paste(ifelse(is.na(on), "unknown time", long(on)), "on and", long(off), "off")
  text <- ifelse(on %in% 0, paste("one fix every", long(off)), text)
  ifelse(is.na(off) | off == 0, "none", text)
}
