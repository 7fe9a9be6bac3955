# What reading cannot correct, and the user must hear of: traces that may be several people's, and
# dates that may be wrong.

report_doubts <- function(read, options) {
  report_candidate_ids(new_frame(read$candidate_id_columns))
  for (person in read$people) {
    report_interleaved(person, fatal = length(read$people) == 1 && !options$one_person)
    report_jumps(person)
  }
  if (is.finite(options$rules$stray_gap)) {
    report_odd_dates(read$people)
  }
}

whose_trace <- function(person) {
  paste0("The trace", if (length(person$id)) paste(" of", dQuote(person$id, FALSE)))
}

utc_text <- function(seconds, format = "%Y-%m-%d %H:%M:%S UTC") {
  format(.POSIXct(seconds, "UTC"), format)
}

report_interleaved <- function(person, fatal) {
  if (!person$interleaved && !length(person$doubled)) {
    return()
  }
  finding <- paste0(
    whose_trace(person), " keeps switching between distant places",
    if (!person$interleaved) paste(" for a while from", utc_text(person$doubled)),
    ", as if it were from several people or phones."
  )
  if (fatal && person$interleaved) {
    fail(
      finding, " Tell their files apart with `id_pattern`, or name their column with ",
      "`columns = c(id = ...)`. To read it as it is, give `one_person = TRUE`.",
      class = "mobimpute_several_people"
    )
  }
  warn(finding)
}

report_candidate_ids <- function(candidates) {
  if (nrow(candidates)) {
    files <- candidates$file[nzchar(candidates$file)]
    column <- dQuote(candidates$column[1], FALSE)
    warn(
      "The column ", column, if (length(files)) paste(" of", some_of(dQuote(files, FALSE), 3)),
      " splits the fixes into separate traces, but was not taken to name people. If it ",
      "does, give `columns = c(id = ", column, ")`. If not, give `columns = c(id = NA)`."
    )
  }
}

# Who was taken for whom where that is unsure, once for each kind of guess.
guess_notes <- function(guesses) {
  to_split <- paste(
    "If they are several people's, give `id_pattern`: \"([^/.]+)[^/]*$\" takes each file for a",
    "person, and \"([^/]+)/[^/]*$\" each folder."
  )
  to_join <- paste(
    "If they are one person's, give `one_person = TRUE`, or in a study an `id_pattern` that",
    "finds what their paths have in common."
  )
  kinds <- vapply(guesses, `[[`, "", "kind")
  note <- function(first) {
    names <- some_of(first$names, 3)
    id <- dQuote(first$id, FALSE)
    more <- sum(kinds == first$kind) - 1
    switch(first$kind,
      joined = paste0(
        "Read files or folders of different names (", names, ") as one person",
        if (length(id)) paste0(", ", id), if (more) paste(", and likewise for", more, "more"),
        ". ", to_split
      ),
      doubted = paste0(
        "Read files or folders whose names look like dates or counters (", names, ") as one ",
        "person's, though they have no home in common. ", to_split
      ),
      split = paste0(
        "Took names that look like dates or counters (", names, ") for people, since their fixes ",
        "are in different places at once. ", to_join
      ),
      apart = paste0(
        "Took the names of files or folders (", names, ") for people, though their fixes could ",
        "be one person's. ", to_join
      ),
      contradicted = paste0(
        "The records of ", names, " all have the id ", id, ", but are in different places, so ",
        "their paths name the people. ", to_join
      ),
      overruled = paste0(
        "People have the ids that their records state, not the names on their paths (", names,
        "). To use those, give `columns = c(id = NA)` or `id_pattern`."
      )
    )
  }
  vapply(guesses[!duplicated(kinds)], note, "")
}

# Seconds by which a date is off if it was counted from another epoch, or lost 1,024 weeks.
date_faults <- c(
  "count from 2001, as Apple's do" = 978307200,
  "count from 1989-12-31, as Garmin's do" = 631065600,
  "count from 1960, as those of Stata and SAS do" = -315619200,
  "are 1,024 weeks early, as after a receiver's week rollover" = 1024 * 7 * 86400
)

# A date is odd if it is yet to come, or before phones had GPS and a known fault would explain it.
report_odd_dates <- function(people, now = as.double(Sys.time())) {
  phones <- as.double(as.POSIXct("2007-01-01", "UTC"))
  for (person in people) {
    corrected <- person$middle + date_faults
    likely <- corrected[corrected >= phones & corrected <= now + 86400]
    if (person$middle > now + 2 * 86400 || (person$middle < phones && length(likely))) {
      day <- function(seconds) utc_text(seconds, "%Y-%m-%d")
      return(warn(
        whose_trace(person), " is dated around ", day(person$middle),
        if (person$middle > now) ", which is yet to come", ".",
        paste0(
          sprintf(" If its times %s, it is from %s: add %.0f seconds.", names(likely), day(likely),
            likely - person$middle
          ),
          collapse = ""
        ),
        " If the dates are right, give `clean = list(stray_gap = Inf)`."
      ))
    }
  }
}

report_jumps <- function(person) {
  jumps <- person$jumps
  if (length(jumps$metres)) {
    warn(
      whose_trace(person), " jumps ", count_of(round(jumps$metres[1] / 1000), "km", "km"), " in ",
      count_of(round(jumps$to[1] - jumps$from[1]), "second"), " at ",
      utc_text(jumps$to[1]),
      if (length(jumps$metres) > 1) paste0(" (the first of ", length(jumps$metres), " jumps)"),
      ", faster than a plane. An app that fuzzes positions does this when it is reinstalled. ",
      "Distances and home will be wrong unless you analyse the parts before and after separately."
    )
  }
}
