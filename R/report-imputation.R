# The sentences of the Methods on how the gaps were filled. `run` is from method_of().

filling_sentences <- function(settings, run) {
  if (settings$max_gap == 0) {
    return(c(filling = "Gaps were not filled."))
  }
  filling <- switch(settings$method,
    LI = "linear interpolation",
    matched = paste(
      "the package's own \"matched\" method, which built on the resampling approach of",
      "Barnett and Onnela (2020) but was not one of the methods that they published"
    ),
    paste0(
      "resampling the participant's own flights and pauses with the ",
      sub("GLR", "GLC", settings$method), " kernel of Barnett and Onnela (2020) (scale ",
      settings$scale, ", df ", settings$df, ")"
    )
  )
  c(
    filling = paste0(
      "Gaps", if (settings$max_gap < Inf) paste(" of up to", duration_text(settings$max_gap)),
      " were filled by ", filling, "."
    ),
    if (run$by_kind) {
      c(gap_sentences(settings, run), outage_sentences(settings), silent_stay_sentences(run))
    } else if (settings$method == "matched") {
      "It resampled the participant's own observed steps and matched them to both ends of each gap."
    }
  )
}

gap_sentences <- function(settings, run) {
  stated <- !identical(settings[["sampling"]] %||% "auto", "auto")
  c(
    paste0(
      "Each gap was classed as scheduled, an outage or a stay, by how the phone sampled, ",
      if (!stated) "as inferred from the data." else if (is.data.frame(settings$sampling)) {
        "as we specified it, or else as inferred from the data."
      } else {
        paste0("which we specified (", toString(unique(settings$sampling)), ").")
      }
    ),
    if (run$all_sparse) {
      paste(
        "Scheduled gaps were filled with stays and moves, drawn from a population prior where the",
        "participant's own movement was not observed."
      )
    } else {
      paste(
        "Scheduled gaps were filled by resampling the participant's own observed movement, matched",
        "to both ends of the gap and following, where possible, roads on which they were seen.",
        "Where little movement was observed, moves were drawn from a population prior."
      )
    }
  )
}

outage_sentences <- function(settings) {
  odds <- settings[["stay_odds"]] %||% 1
  c(
    paste(
      "Outages were filled from the same clock hours of the participant's similar days (a hot deck",
      "of donor days), assuming that they were missing at random given the time and the positions",
      "at both ends."
    ),
    if (length(settings[["breaks"]])) {
      "No donor day was taken from across a break, a date of change that we specified."
    },
    if (odds != 1) {
      c(filling = paste0(
        "The odds of having stayed in place during an outage were multiplied by ",
        written_out(signif(odds, 4)), ", as a departure from missing at random."
      ))
    }
  )
}

silent_stay_sentences <- function(run) {
  sleeps <- "on movement" %in% unlist(run$kinds)
  c(
    if (!length(run$kinds) || sleeps) {
      "In a silence that the phone's sampling marked as a stay, the participant was kept in place."
    },
    if (run$error_model && sleeps) {
      "Where the phone fell silent before arrival, that place was drawn by Gibbs sampling."
    }
  )
}

past_sentence <- function(settings) {
  if (isTRUE(settings[["past_only"]])) {
    paste(
      "Places, home, routine and donors came only from each window and the days before it (at most",
      "28), so that later data did not affect its measures, beyond closing its last gap (at most",
      "18 h after its end)."
    )
  }
}

draws_sentence <- function(settings, run) {
  if (!is_random(settings) || settings$max_gap == 0 && !run$smoothed) {
    return(NULL)
  }
  if (settings$draws == 1) {
    return(c(draws = "They came from a single imputation, without intervals."))
  }
  interval <- if (is.null(few_draws_note(settings))) {
    paste("a", interval_name(settings), "between their quantiles")
  } else {
    paste("their range as a", interval_name(settings))
  }
  times <- any(c("all", times_of_day) %in% settings[["measures"]])
  c(draws = paste0(
    "Each was the mean", if (times) " (for a time of day, the median)", " over ", settings$draws,
    " imputations, with ", interval, ", which reflected ",
    if (run$smoothed) "both the gaps and measurement error." else "the gaps and not GPS error."
  ))
}
