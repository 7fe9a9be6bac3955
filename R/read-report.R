# Words what the native readers found.

stop_if_refused <- function(read, id = NULL) {
  native(read)
  switch(read$refusal %||% "none",
    none = read,
    several = fail(
      "The data hold ", length(read$ids), " people (", some_of(read$ids), "), and this takes one. ",
      "Choose with `id`, or use mobility_study(). If they are the same person, give ",
      "`one_person = TRUE`; if their files were taken for the wrong people, `id_pattern`.",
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

# The first few of a table of `file` and `cause`, a line each.
first_causes <- function(files) {
  first <- utils::head(files, 3)
  lines <- mapply(file_cause, first$file, first$cause)
  paste(c(lines, if (nrow(files) > 3) paste("And", nrow(files) - 3, "more.")), collapse = "\n")
}

# Tells the user what was lost or looks wrong, and returns `people` and the table `dropped`.
report_reading <- function(read, x, tz, options) {
  rows <- new_frame(read$dropped)
  skipped <- new_frame(read$skipped)
  if (!length(read$people)) {
    fail(why_no_fixes(rows, skipped), class = "mobimpute_no_fixes")
  }
  report_doubts(read, options)
  report_unread(skipped)
  if (length(read$emptied)) {
    warn("There are no valid fixes for ", some_of(dQuote(unique(read$emptied), FALSE)), ".")
  }
  report_losses(read, rows, skipped, tz)
  before <- if (inherits(x, "gps_fixes")) dropped_fixes(x)
  dropped <- list(
    file = c(before$file, replace(rows$file, !nzchar(rows$file), NA), skipped$file),
    reason = c(before$reason, rows$reason, sprintf("skipped: %s", skipped$cause)),
    n = c(before$n, rows$n, c(NA, 0)[1 + (skipped$notice == "quiet")])
  )
  list(people = read$people, dropped = new_frame(dropped))
}

why_no_fixes <- function(rows, skipped) {
  skipped <- take_rows(skipped, which(skipped$notice != "quiet"))
  first <- which.max(match(skipped$notice, c("other", "unread", "damaged")))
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
  totals <- totals[totals > 0]
  counts <- format(totals, big.mark = ",", scientific = FALSE, trim = TRUE)
  if (length(totals)) paste0(names(totals), ": ", counts, collapse = "; ") else "none"
}

report_losses <- function(read, rows, skipped, tz) {
  total <- function(part) sum(vapply(read$people, `[[`, 0, part))
  others <- other_files_note(skipped)
  zones <- unique(if (is.data.frame(tz)) tz$tz else tz)
  notes <- c(
    if (nrow(rows)) {
      paste0(
        "Dropped ", format(sum(rows$n), big.mark = ",", scientific = FALSE), " of ",
        count_of(total("n") + sum(rows$n), "row"), " (", by_reason(rows), ")."
      )
    },
    if ("other device" %in% rows$reason) {
      "Several devices were in use at once, and the one that moved most was taken as the person's."
    },
    others,
    if (nrow(rows) || length(others)) "See dropped_fixes().",
    if (total("rolled_over")) {
      paste0(
        "Moved ", count_of(total("rolled_over"), "fix", "fixes"), " 1,024 weeks forward to the ",
        "rest, as their receiver's count of weeks had rolled over."
      )
    },
    offset_note(total("offset")),
    guess_notes(read$guesses),
    assumed_times_note(read, zones),
    if (read$local_times && any(zones != "UTC")) {
      paste0("Times without an offset were read as local times in ", toString(zones), ".")
    }
  )
  if (length(notes)) {
    inform(paste(notes, collapse = " "))
  }
}

assumed_times_note <- function(read, zones) {
  how <- c(
    if (read$assumed_utc && any(zones != "UTC")) "as UTC, which this kind of logger keeps",
    if (read$assumed_garmin) "as seconds since 1989-12-31, as Garmin's FIT files count them"
  )
  sprintf(
    "Times were read %s. If they are not, name their column with `columns = c(time = ...)`.", how
  )
}

other_files_note <- function(skipped) {
  others <- sub("^.*[/\\]", "", skipped$file[skipped$notice == "other"])
  if (length(others)) {
    paste0("Found no GPS in ", count_of(length(others), "file"), " (", some_of(others, 3), ").")
  }
}

# `listed` says whether dropped_fixes() will have them.
report_unread <- function(skipped, listed = TRUE) {
  unread <- take_rows(skipped, which(skipped$notice %in% c("unread", "damaged")))
  if (nrow(unread)) {
    warn(
      "Skipped ", count_of(length(unique(unread$file)), "file"),
      if (any(unread$notice == "unread")) ", in whole or in part,", " that could not be read",
      if (listed && nrow(unread) > 3) "; dropped_fixes() lists them all", ".\n",
      first_causes(unread)
    )
  }
}
