# What the user should know of an imputation. `figures` are the engine's account of it.

trace_notes <- function(held, method, figures = list()) {
  if (held$events == 0) {
    limit <- held$accuracy_limit
    return(new_note(
      "accuracy", "check",
      "No fix is more accurate than `accuracy_limit` (", limit, " m), so nothing is known."
    ))
  }
  c(
    already_told(segmentation_notes(held)),
    few_donors_note(held, method, figures), outage_note(held, method),
    if (held$flights > 0) donor_warning(method, figures)
  )
}

few_donors_note <- function(held, method, figures) {
  if (held$flights == 0 && held$gaps > 0) {
    new_note(
      "donors", "info",
      "No movement was observed that could serve as a donor, so gaps are filled with ",
      switch(method,
        LI = "straight lines. Distances are lower bounds.",
        matched = "stays and direct moves, drawn from a population prior.",
        "stays and straight moves at plausible speeds. Distances are lower bounds."
      )
    )
  } else if (is_mostly_direct(figures)) {
    new_note(
      "donors", "info",
      "Little movement was observed that could serve as donors (",
      count_of(round(held$flight_seconds / 60), "minute"), "), so ",
      percent_of(figures$direct_metres / figures$gap_metres), " of the gaps' distance is filled ",
      "with direct moves, drawn from a population prior."
    )
  }
}

is_mostly_direct <- function(figures) {
  isTRUE(figures$direct_metres > max(1000, figures$gap_metres / 2))
}

outage_note <- function(held, method) {
  seconds <- span_seconds(held$sampling$outages)
  unfilled <- seconds[seconds > held$rules$max_gap]
  if (sum(seconds) >= 2 * 3600 && method != "unknown") {
    new_note(
      "outages", "info",
      "The trace has ", count_of(length(seconds), "outage"), ", of ", hours_of(sum(seconds)),
      " in all (see `mins_outage`). ",
      if (length(unfilled)) {
        paste0("Longer than `max_gap`, and so not filled: ", hours_of(sum(unfilled)), ". ")
      },
      if (length(unfilled) && "on movement" %in% held$sampling$periods$sampling) {
        "On this phone those may be days at home, which a higher `max_gap` would keep. "
      },
      if (method == "matched") {
        "Outages are filled from the person's donor days; `stay_odds` tests that assumption."
      } else {
        "This method fills an outage as it does any gap, and so misses most trips made in one."
      }
    )
  }
}

# The paper's methods resample the donors, however few and dissimilar they are.
donor_warning <- function(method, figures) {
  if (is.null(figures$donors)) {
    return(NULL)
  }
  share <- figures$few_metres / figures$lent_metres
  ratio <- (figures$metres + 1000) / (figures$straight_metres + 1000)
  faults <- c(
    if (figures$loans >= 30 && figures$lent_metres >= 1000 && share >= 2 / 3) {
      paste0(
        figures$few, " of the ", count_of(figures$donors, "observed flight"), " supplied ",
        percent_of(share), " of the imputed distance"
      )
    },
    if (ratio > 1.6) {
      paste("the distance is", round(ratio, 1), "times that of straight lines between the fixes")
    }
  )
  if (length(faults)) {
    new_note(
      "donors", "warning",
      "Method \"", method, "\" may be inventing travel: in the first draw, ",
      paste(faults, collapse = ", and "), ". Its donors do not suit these gaps; ",
      "the default method allows for that."
    )
  }
}
