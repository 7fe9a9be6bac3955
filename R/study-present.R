# How far a study has got. One phone's wrong date must not move that for everyone.

# Unix seconds of the last fix of a `held` trace that is not stray. The fixes after a silence are
# stray if it lasted over two days, and over ten times as long as they do.
last_steady_fix <- function(held) {
  edges <- c("start", "end")
  silences <- Map(c, held$sampling$outages[edges], held$sampling$stays[edges])
  last <- held$range[2]
  for (at in order(silences$start, decreasing = TRUE)) {
    silence <- silences$end[at] - silences$start[at]
    if (silence > max(2 * 86400, 10 * (last - silences$end[at]))) {
      last <- silences$start[at]
    }
  }
  last
}

# Each participant's `last_steady_fix`. Results saved before version 0.4.0 have only `last_fix`.
steady_fixes <- function(status) {
  steady <- as.double(status[["last_steady_fix"]] %||% rep(NA, length(status[["last_fix"]])))
  ifelse(is.na(steady), as.double(status[["last_fix"]]), steady)
}
