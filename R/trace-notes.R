# What segmenting a trace set aside or took for granted, for the user and for the result.

sampling_kinds <- c("continuous", "duty cycle", "sparse", "on movement")

segmentation_notes <- function(held) {
  c(coarse_note(held), rounding_note(held), false_position_note(held), stay_note(held))
}

coarse_note <- function(held) {
  counts <- set_aside_counts(held)
  coarse <- counts[["coarse_used"]] + counts[["coarse_unused"]]
  share <- coarse / fixes_held(held)
  if (isTRUE(held$used > 0 && share >= 0.1 && is.finite(held$accuracy_limit))) {
    new_note(
      "accuracy", "info",
      count_of(coarse, "fix", "fixes"), " (", percent_of(share), ") had an accuracy of ",
      "`accuracy_limit` (", held$accuracy_limit, " m) or worse. ",
      if (held$published) "This method does not use them." else
        "They tell only where the person was, weighted by their accuracy, and make no flights.",
      " See dropped_fixes()."
    )
  }
}

rounding_note <- function(held) {
  if (isTRUE(held$rounding > 50)) {
    new_note(
      "accuracy", "info",
      "The coordinates were rounded to about ", signif(held$rounding, 2), " m, so each fix is ",
      "taken to be that much less accurate than it states. Shorter moves cannot be seen."
    )
  }
}

false_position_note <- function(held) {
  share <- share_set_aside(held)
  if (isTRUE(share > 0)) {
    large <- share >= 0.1
    count <- round(share * fixes_held(held))
    new_note(
      "false positions", if (large) "check" else "info",
      "Set aside ", count_of(count, "fix", "fixes"),
      if (share >= 0.01) paste0(" (", percent_of(share), ")"),
      if (count == 1) " as a false position. " else " as false positions. ",
      if (large) "That is a large share: plot some days, and see whether you agree. ",
      "See dropped_fixes(); `clean = FALSE` keeps every fix."
    )
  }
}

stay_note <- function(held) {
  stays <- span_seconds(held$sampling$stays)
  if (any(stays > 1800) && held$rules$sampling == "auto" && !held$published) {
    new_note(
      "sampling", "info",
      "The phone seems to fall silent when the person stays put, so ",
      count_of(length(stays), "silence"), " (", hours_of(sum(stays)), ") that ended where ",
      "they began count as stays. See gps_coverage(); `sampling` overrules this."
    )
  }
}

offset_note <- function(moved) {
  if (moved) {
    paste0(
      "The same places recur far away after a jump, as when an app that fuzzes positions is ",
      "installed again and draws a new offset. The ", count_of(moved, "fix", "fixes"),
      " after the jump were moved back onto the earlier ones; `clean = FALSE` leaves them."
    )
  }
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
    mins_movement = held$flight_seconds / 60, noise_metres = held$noise,
    share_set_aside = share_set_aside(held)
  )
}
