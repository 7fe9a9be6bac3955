# The report's paragraph for a paper.

paper_kernels <- c("TL", "GL", "GLC", "GLR")

methods_section <- function(x, min_days = 1) {
  html_text(c(methods_paragraph(x, min_days), paper_citation))
}

paper_citation <- paste(
  "Barnett I, Onnela J-P (2020). Inferring mobility measures from GPS traces with missing data.",
  "Biostatistics 21(2), e98-e112. doi:10.1093/biostatistics/kxy059"
)

methods_paragraph <- function(x, min_days = 1) {
  settings <- attr(x, "settings")
  version <- measured_by(x)
  if (length(settings[["mixed"]]) || is.null(version)) {
    return(paste0(
      "These results combine runs that differ in ", toString(settings[["mixed"]] %||% "version"),
      ", so no one paragraph describes them. Write a report for each run."
    ))
  }
  facts <- phone_facts(x)
  by_kind <- settings$method == "matched" && version != "0.1.0"
  error_model <- numeric_version(version) >= "0.3.0"
  paste(collapse = " ", c(
    paste0("GPS data were processed with the R package mobimpute ", version, "."),
    period_sentence(settings), sampling_sentences(facts), error_sentences(facts, settings),
    segmentation_sentences(settings, by_kind, facts, error_model),
    filling_sentences(settings, by_kind, facts, error_model), past_sentence(settings),
    if (version != "0.1.0") home_sentence(settings), if (error_model) place_sentence(settings),
    measuring_sentences(settings), valid_sentences(x, settings, min_days)
  ))
}

# "24 h", "5 min", "10 s".
duration_text <- function(seconds) {
  unit <- c(s = 1, min = 60, h = 3600)
  unit <- unit[max(1, which(seconds %% unit == 0))]
  paste(written_out(signif(seconds / unit, 4)), names(unit))
}

segmentation_sentences <- function(settings, by_kind, facts, error_model) {
  limited <- settings$accuracy_limit < Inf
  c(
    paste0(
      "Fixes", if (limited) paste(" more accurate than", settings$accuracy_limit, "m"),
      if (all_sparse(facts)) {
        " were used to find stays."
      } else {
        paste0(
          " were averaged over ", duration_text(settings$interval),
          if (by_kind && error_model) ", weighted by their stated accuracy,", " and segmented ",
          "into flights and pauses by the rectangular method (Barnett and Onnela, 2020)."
        )
      }
    ),
    if (limited && by_kind) {
      paste0(
        "Coarser fixes were used only to tell where the participant was",
        if (error_model) ", with less weight the coarser they were", "."
      )
    } else if (limited) {
      "Coarser fixes were discarded."
    },
    if (isTRUE(settings[["max_bounce"]] > 0) && !error_model) {
      "Fixes that implied a false move, too sudden for anyone to have made, were set aside."
    },
    if (settings$pause_duration < Inf) {
      paste0(
        "Staying within ", settings$pause_radius, " m for at least ",
        duration_text(settings$pause_duration), " counted as one pause."
      )
    }
  )
}

filling_sentences <- function(settings, by_kind, facts, error_model) {
  if (settings$max_gap == 0) {
    return("Gaps were not filled.")
  }
  filling <- switch(settings$method,
    LI = "linear interpolation",
    matched = paste(
      "the package's own \"matched\" method, which builds on the resampling approach of",
      "Barnett and Onnela (2020) but is not one of the methods that they published"
    ),
    paste0(
      "resampling the participant's own flights and pauses with the ",
      sub("GLR", "GLC", settings$method), " kernel of Barnett and Onnela (2020) (scale ",
      settings$scale, ", df ", settings$df, ")"
    )
  )
  c(
    paste0(
      "Gaps", if (settings$max_gap < Inf) paste(" of up to", duration_text(settings$max_gap)),
      " were filled by ", filling, "."
    ),
    if (by_kind) {
      matched_sentences(settings, facts, error_model)
    } else if (settings$method == "matched") {
      "It resamples the participant's own observed steps and matches them to both ends of each gap."
    }
  )
}

matched_sentences <- function(settings, facts, error_model) {
  stated <- !identical(settings[["sampling"]] %||% "auto", "auto")
  odds <- settings[["stay_odds"]] %||% 1
  c(
    paste0(
      "It classes each gap as scheduled, an outage or a stay, by how the phone sampled, ",
      if (!stated) "as inferred from the data." else if (is.data.frame(settings$sampling)) {
        "as we specified it, or else as inferred from the data."
      } else {
        paste0("which we specified (", settings$sampling, ").")
      }
    ),
    if (all_sparse(facts)) {
      paste(
        "Scheduled gaps are filled with stays and moves, drawn from a population prior where the",
        "participant's own movement was not observed."
      )
    } else {
      paste(
        "Scheduled gaps are filled by resampling the participant's own observed movement, matched",
        "to both ends of the gap and following, where possible, roads on which they were seen;",
        "where little movement was observed, moves are drawn from a population prior."
      )
    },
    "Outages are filled from the same clock hours of donor days (a hot deck of the participant's",
    "similar days), which assumes that they are missing at random given the time and the positions",
    "at both ends.",
    if (length(settings[["breaks"]])) {
      "No donor day was taken from across a break, a date of change that we specified."
    },
    if (odds != 1) {
      paste0(
        "Departing from that assumption, the odds of having stayed in place during an outage were ",
        "multiplied by ", written_out(signif(odds, 4)), "."
      )
    },
    if (!length(facts$kinds) || "on movement" %in% unlist(facts$kinds)) {
      "In a silence that the phone's sampling marks as a stay, the participant is kept in place."
    },
    if (error_model && "on movement" %in% unlist(facts$kinds)) {
      "Where the phone fell silent before arrival, that place is drawn by Gibbs sampling."
    }
  )
}

place_sentence <- function(settings) {
  paste0(
    "Significant places were clusters of stays of at least ", duration_text(shortest_visit),
    ", with a radius of ", written_out(settings$place_radius), " m; a place counted as visited ",
    if (is_published(settings)) "if any event began there." else "only with such a stay."
  )
}

home_sentence <- function(settings) {
  home <- settings[["home"]]
  found <- "inferred from where the participant spent the nights"
  paste0("Home was ", if (is.null(home)) {
    paste0(found, ", allowing for changes of residence")
  } else if (identical(home, "one")) {
    paste0(found, ", as one place throughout")
  } else if (per_participant(home) || is_withheld(home) && home$by_id) {
    paste("taken from our records where we had it, and otherwise", found)
  } else {
    "taken from our records"
  }, ".")
}

measuring_sentences <- function(settings) {
  by <- if (is_string(settings[["by"]])) settings$by else "windows"
  from <- sprintf("%02.0f:00", settings[["day_start"]] %||% 0)
  window <- switch(by,
    day = paste("each local day from", from), hour = "each hour",
    week = paste("each week from Monday at", from), month = "each calendar month",
    half = "each day (08:00 to 20:00) and night", "each window that we specified"
  )
  c(
    paste0("Measures were computed for ", window, "."),
    if (is_random(settings) && settings$max_gap > 0) draws_sentence(settings)
  )
}

draws_sentence <- function(settings) {
  if (settings$draws == 1) {
    return("They come from a single imputation, without intervals.")
  }
  interval <- if (is.null(few_draws_note(settings))) {
    paste0("a ", 100 * settings$level, "% interval between their quantiles")
  } else {
    paste0("their range as a ", range_level(settings$draws), "% interval")
  }
  times <- any(c("all", times_of_day) %in% settings[["measures"]])
  paste0(
    "Each is the mean", if (times) " (for a time of day, the median)",
    " over ", settings$draws, " imputations, with ", interval,
    ", which reflects the imputation and not GPS error."
  )
}
