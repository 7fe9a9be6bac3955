# Words what the native readers found.

stop_if_refused <- function(read, id = NULL) {
  native(read)
  switch(read$refusal %||% "none",
    none = read,
    several = fail(
      "The data hold ", length(read$ids), " people (", some_of(read$ids), "), and this takes one. ",
      "Choose with `id`, or use mobility_study(). If they are the same person, give ",
      "`one_person = TRUE`.",
      class = "mobimpute_several_people", ids = read$ids
    ),
    unknown = fail(
      "The data hold no person ", dQuote(id, FALSE), ": they name ",
      if (length(read$ids)) some_of(read$ids) else "nobody", ".",
      class = "mobimpute_no_fixes"
    ),
    fail("Cannot read ", file_cause(read$file, read$cause))
  )
}

file_cause <- function(file, cause) {
  paste0(if (nzchar(file)) dQuote(file, FALSE) else "the data", ": ", cause, ".")
}

# Tells the user what was lost or looks wrong, and returns `people` and the table `dropped`.
report_reading <- function(read, x, tz, options) {
  rows <- new_frame(read$dropped)
  skipped <- new_frame(read$skipped)
  if (!length(read$people)) {
    fail(why_no_fixes(rows, skipped), class = "mobimpute_no_fixes")
  }
  for (person in read$people) {
    report_interleaved(person, fatal = length(read$people) == 1 && !options$one_person)
  }
  report_damaged(skipped[skipped$damaged, ])
  report_losses(rows, skipped, sum(vapply(read$people, `[[`, 0, "n")), if (read$local_times) tz)
  lapply(read$people, report_jumps)
  before <- if (inherits(x, "gps_fixes")) dropped_fixes(x)
  dropped <- list(
    file = c(before$file, replace(rows$file, !nzchar(rows$file), NA), skipped$file),
    reason = c(before$reason, rows$reason, sprintf("skipped: %s", skipped$cause)),
    n = c(before$n, rows$n, rep(NA_real_, nrow(skipped)))
  )
  list(people = read$people, dropped = new_frame(dropped))
}

why_no_fixes <- function(rows, skipped) {
  first <- which.max(skipped$damaged)
  paste0(
    "There are no valid fixes",
    if (nrow(rows)) paste0(" among ", count_of(sum(rows$n), "row"), " (", by_reason(rows), ")"),
    if (!nrow(rows) && !nrow(skipped)) ": the input is empty, or holds no GPS files",
    ".",
    if (nrow(skipped)) {
      paste0(
        " Cannot read ",
        if (nrow(skipped) > 1) paste0(count_of(nrow(skipped), "file"), ", such as "),
        file_cause(skipped$file[first], skipped$cause[first])
      )
    }
  )
}

# "repeat: 1,200; spike: 3".
by_reason <- function(rows) {
  totals <- sort(vapply(split(rows$n, rows$reason), sum, 0), decreasing = TRUE)
  counts <- format(totals, big.mark = ",", scientific = FALSE, trim = TRUE)
  paste0(names(totals), ": ", counts, collapse = "; ")
}

report_losses <- function(rows, skipped, kept, tz) {
  others <- basename(skipped$file[!skipped$damaged])
  zones <- unique(if (is.data.frame(tz)) tz$tz else tz)
  notes <- c(
    if (nrow(rows)) {
      paste0(
        "Dropped ", format(sum(rows$n), big.mark = ",", scientific = FALSE), " of ",
        count_of(kept + sum(rows$n), "row"), " (", by_reason(rows), ")."
      )
    },
    if (length(others)) {
      paste0("Found no GPS in ", count_of(length(others), "file"), " (", some_of(others, 3), ").")
    },
    if (nrow(rows) || length(others)) "See dropped_fixes().",
    if (any(zones != "UTC")) {
      paste0("Times without an offset were read as local times in ", toString(zones), ".")
    }
  )
  if (length(notes)) {
    inform(paste(notes, collapse = " "))
  }
}

report_damaged <- function(skipped) {
  if (nrow(skipped)) {
    first <- utils::head(skipped, 3)
    warn(
      "Skipped ", count_of(nrow(skipped), "file"), " that could not be read",
      if (nrow(skipped) > nrow(first)) "; dropped_fixes() lists them all", ".\n",
      paste(mapply(file_cause, first$file, first$cause), collapse = "\n")
    )
  }
}

whose_trace <- function(person) {
  paste0("The trace", if (length(person$id)) paste(" of", dQuote(person$id, FALSE)))
}

report_interleaved <- function(person, fatal) {
  if (!person$interleaved) {
    return()
  }
  finding <- paste(
    whose_trace(person), "keeps switching between distant places, as if it were from several",
    "people or phones."
  )
  if (fatal) {
    fail(
      finding, " Read their files apart, or name their column with `columns = c(id = ...)`. ",
      "To read it as it is, give `one_person = TRUE`.",
      class = "mobimpute_several_people"
    )
  }
  warn(finding)
}

report_jumps <- function(person) {
  jumps <- person$jumps
  if (length(jumps$metres)) {
    warn(
      whose_trace(person), " jumps ", count_of(round(jumps$metres[1] / 1000), "km", "km"), " in ",
      count_of(round(jumps$to[1] - jumps$from[1]), "second"), " at ",
      format(.POSIXct(jumps$to[1], "UTC"), "%Y-%m-%d %H:%M:%S UTC"),
      if (length(jumps$metres) > 1) paste0(" (the first of ", length(jumps$metres), " jumps)"),
      ", faster than a plane. An app that fuzzes positions does this when it is reinstalled. ",
      "Distances and home will be wrong unless you analyse the parts before and after separately."
    )
  }
}
