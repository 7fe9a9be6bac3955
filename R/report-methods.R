# The Methods for a paper. Each statement is made once, in the past tense, and the short version is
# a choice of the same statements.

paper_kernels <- c("TL", "GL", "GLC", "GLR")

paper_citation <- paste(
  "Barnett I, Onnela J-P (2020). Inferring mobility measures from GPS traces with missing data.",
  "Biostatistics 21(2), e98-e112. doi:10.1093/biostatistics/kxy059"
)

methods_section <- function(facts) {
  methods <- methods_text(facts)
  prose <- function(paragraphs) html_block("div", html_text(paragraphs), class = "prose")
  c(
    html_section("Methods, short version", prose(methods$short)),
    html_section("Methods", prose(c(methods$full, paper_citation)))
  )
}

# The paragraphs of the `full` version, and the one of the `short`.
methods_text <- function(facts) {
  settings <- facts$settings
  if (length(settings[["mixed"]]) || is.null(facts$version)) {
    return(list(full = paste0(
      "These results combine runs that differ in ", toString(settings[["mixed"]] %||% "version"),
      ", so no one text describes them. Write a report for each run."
    )))
  }
  run <- method_of(facts)
  paragraphs <- list(
    c(
      software = sprintf("GPS data were processed with the R package mobimpute %s.", facts$version),
      period_sentence(settings), sampling_sentences(run$kinds), cleaning_sentences(facts, run),
      path_sentences(settings, run)
    ),
    c(filling_sentences(settings, run), past_sentence(settings)),
    c(
      if (facts$version != "0.1.0") home_sentence(settings),
      if (run$error_model) place_sentence(settings), window_sentence(settings),
      draws_sentence(settings, run), marked_sentence(facts)
    ),
    valid_sentences(facts)
  )
  short <- c("software", "path", "filling", "windows", "draws", "valid", "further", "analysed")
  statements <- unlist(paragraphs)
  list(
    full = vapply(paragraphs, paste, "", collapse = " "),
    short = paste(statements[names(statements) %in% short], collapse = " ")
  )
}

# Which of the package's ways of working made the result. Saved studies keep their own.
method_of <- function(facts) {
  version <- numeric_version(facts$version)
  by_kind <- facts$settings$method == "matched" && version > "0.1.0"
  kinds <- sampling_of(facts$people)
  list(
    by_kind = by_kind, error_model = version >= "0.3.0", smoothed = by_kind && version >= "0.4.0",
    unused = sum(fix_counts(facts)[set_aside_reasons[["coarse_unused"]]], na.rm = TRUE),
    kinds = kinds, all_sparse = identical(unique(unlist(kinds)), "sparse")
  )
}

path_sentences <- function(settings, run) {
  limit <- settings[["accuracy_limit"]]
  limit <- if (isTRUE(is.finite(limit))) paste(written_out(limit), "m")
  cut <- "into flights and pauses by the rectangular method (Barnett and Onnela, 2020)."
  c(
    if (run$smoothed) smoother_sentences(limit, cut, run),
    if (!run$smoothed) binning_sentences(settings, limit, cut, run),
    if (settings$pause_duration < Inf) {
      paste0(
        "Staying within ", settings$pause_radius, " m for at least ",
        duration_text(settings$pause_duration), " counted as one pause."
      )
    }
  )
}

smoother_sentences <- function(limit, cut, run) {
  c(
    path = paste(
      "With false positions set aside, one path was estimated from the other fixes by a robust",
      "state-space (Kalman) smoother, in which a fix's stated accuracy acted as its weight."
    ),
    if (is.null(limit)) {
      "No accuracy limit was applied."
    } else {
      c(path = paste0(
        "We set an accuracy limit of ", limit, ", beyond which a fix told only where the",
        " participant was."
      ))
    },
    if (run$unused) {
      unused <- count_of(run$unused, "coarse fix", "coarse fixes")
      paste("The smoother left out", unused, "that added too little to the others.")
    },
    if (!run$all_sparse) paste("The path was segmented", cut)
  )
}

binning_sentences <- function(settings, limit, cut, run) {
  c(
    path = paste0(
      "Fixes", if (!is.null(limit)) paste(" more accurate than", limit),
      if (run$all_sparse) {
        " were used to find stays."
      } else {
        paste0(
          " were averaged over ", duration_text(settings$interval),
          if (run$by_kind && run$error_model) ", weighted by their stated accuracy,",
          " and segmented ", cut
        )
      }
    ),
    if (!is.null(limit) && run$by_kind) {
      paste(
        "Coarser fixes were used only to tell where the participant was, and not where they added",
        "nothing to better fixes nearby."
      )
    } else if (!is.null(limit)) {
      "Coarser fixes were discarded."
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

window_sentence <- function(settings) {
  by <- if (is_string(settings[["by"]])) settings$by else "windows"
  from <- sprintf("%02.0f:00", settings[["day_start"]] %||% 0)
  window <- switch(by,
    day = paste("each local day from", from), hour = "each hour",
    week = paste("each week from Monday at", from), month = "each calendar month",
    half = "each day (08:00 to 20:00) and night", "each window that we specified"
  )
  c(
    windows = paste0(
      "Measures were computed for ", window,
      if (isTRUE(settings[["per_day"]])) ", and totals were divided by the days that were known",
      "."
    )
  )
}
