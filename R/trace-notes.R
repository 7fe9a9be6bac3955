# What cutting a trace set aside or took for granted, for the user and for the result.

sampling_kinds <- c("continuous", "duty cycle", "sparse", "on movement")

set_aside_reasons <- c(
  sightings = "coarse: used only for where the person was", coarse = "coarse: not used",
  stale = "stale first fix after a silence", bounces = "bounce away and back"
)

# The table of dropped_fixes(), with this cut's rows in place of any earlier cut's.
with_set_aside <- function(dropped, tally) {
  dropped <- dropped %||% new_frame(list(file = character(), reason = character(), n = double()))
  tally$coarse <- tally$coarse - tally$sightings
  counts <- unlist(tally[names(set_aside_reasons)], use.names = FALSE)
  added <- list(file = rep(NA_character_, 4), reason = unname(set_aside_reasons), n = counts)
  kept <- !dropped$reason %in% set_aside_reasons
  new_frame(Map(function(old, new) c(old[kept], new[counts > 0]), dropped, added[names(dropped)]))
}

cutting_notes <- function(held) {
  c(coarse_note(held), false_move_note(held$tally), stay_note(held))
}

coarse_note <- function(held) {
  tally <- held$tally
  share <- tally$coarse / (tally$coarse + tally$used)
  if (tally$used > 0 && share >= 0.1) {
    new_note(
      "accuracy", "info",
      count_of(tally$coarse, "fix", "fixes"), " (", percent_of(share), ") had an accuracy of ",
      "`accuracy_limit` (", held$rules$accuracy_limit, " m) or worse. ",
      if (held$published) "This method does not use them." else
        "They tell only where the person was, and make no flights.",
      " See dropped_fixes()."
    )
  }
}

false_move_note <- function(tally) {
  if (tally$stale + tally$bounces > 0) {
    new_note(
      "false positions", "info",
      "Set aside ", count_of(tally$stale + tally$bounces, "fix", "fixes"), " as false movement, ",
      "too sudden for anyone to have made. See dropped_fixes(); `max_bounce = 0` keeps them."
    )
  }
}

stay_note <- function(held) {
  stays <- silence_seconds(held, stays = TRUE)
  if (any(stays > 1800) && held$rules$sampling == "auto" && !held$published) {
    new_note(
      "sampling", "info",
      "The phone seems to fall silent when the person stays put, so ",
      count_of(length(stays), "silence"), " (", hours_of(sum(stays)), ") that ended where ",
      "they began count as stays. See gps_coverage(); `sampling` overrules this."
    )
  }
}

# The length of each of the trace's stays, or of its outages.
silence_seconds <- function(held, stays) {
  silences <- held$sampling$silences
  (silences$end - silences$start)[(silences$stay_chance == 1) == stays]
}

hours_of <- function(seconds) {
  count_of(if (seconds < 36000) round(seconds / 3600, 1) else round(seconds / 3600), "hour")
}

# The kinds of sampling, the longest first.
describe_sampling <- function(kinds, seconds) {
  if (!length(kinds)) {
    return(NA_character_)
  }
  toString(names(sort(-vapply(split(seconds, kinds), sum, 0))))
}

# Facts for a study's status.
trace_about <- function(held) {
  periods <- held$sampling$periods
  list(
    sampling = describe_sampling(periods$sampling, periods$end - periods$start),
    mins_movement = held$flight_seconds / 60
  )
}
