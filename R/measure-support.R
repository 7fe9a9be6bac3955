# Measures that a phone's fixes are too far apart to support. A person's settings name them in
# `about$unsupported`, and every table that is made from their rows marks them.

# These need flights that were seen from one corner to the next.
dense_measures <- c(
  "AvgFlightLen", "StdFlightLen", "AvgFlightDur", "StdFlightDur", "AvgPauseDur", "StdPauseDur",
  "VarSpeed", "WalkTime", "CycleTime", "VehicleTime", "WalkDist"
)

coarse_kinds <- c("sparse", "on movement")

# `figures` are the engine's account of the imputation.
unsupported_measures <- function(held, figures, measures) {
  no_donors <- held$flights == 0 && held$gaps > 0 || is_mostly_direct(figures)
  if (no_donors || any(held$sampling$periods$coarse_steps)) intersect(dense_measures, measures)
}

# As in the column `unsupported`.
listed_measures <- function(measures) {
  if (length(measures)) toString(measures) else NA_character_
}

measures_in <- function(listed) {
  unique(unlist(strsplit(unique(listed[!is.na(listed)]), ", ", fixed = TRUE)))
}

# `ids` are the participants concerned, of `among` in all.
unsupported_note <- function(measures, ids = NULL, among = 1, severity = "check") {
  if (length(measures)) {
    new_note(
      "unsupported", severity,
      if (among == 1) "These fixes" else
        paste0("The fixes of ", length(ids), " of ", among, " participants (", some_of(ids), ")"),
      " are too far apart to support ", toString(measures), ". The values describe the ",
      "imputation more than the person: do not analyse them for days with such fixes."
    )
  }
}

# It is kept with any result that has cycling, and said to someone who `asked` for it by name.
cycling_note <- function(values, asked, unsupported) {
  is_named <- "CycleTime" %in% asked
  if (is.null(unsupported) && (is_named || any(values[["CycleTime"]] > 0, na.rm = TRUE))) {
    note <- new_note(
      "modes", "info",
      "CycleTime is unreliable: on real phones, many rides are taken for a vehicle or a walk."
    )
    if (is_named) note else already_told(note)
  }
}

# A function of a measure that says for each row of `x` whether it is unsupported. A table that has
# lost its settings goes by its column `sampling`.
unsupported_rows <- function(x) {
  ids <- row_ids(x)
  people <- unique(ids)
  person <- match(ids, people)
  fact <- function(name, absent) {
    vapply(people, function(id) c(person_settings(x, id)[["about"]][[name]], absent)[1], "")
  }
  listed <- strsplit(fact("unsupported", "?"), ", ", fixed = TRUE)
  unrecorded <- (fact("unsupported", "?") %in% "?")[person]
  kind <- as.character(x[["sampling"]] %||% rep(NA, nrow(x)))
  # A phone that sampled sparsely for a time supports every measure at other times.
  ever_coarse <- grepl(paste(coarse_kinds, collapse = "|"), fact("sampling", ""))
  dense <- ever_coarse[person] & !kind %in% c(coarse_kinds, NA)
  function(measure) {
    measure <- base_measure(measure)
    marked <- vapply(listed, function(own) measure %in% own, NA)[person] & !dense
    unname(marked | unrecorded & measure %in% dense_measures & kind %in% "sparse")
  }
}

# The measure from which a column was derived.
base_measure <- function(names) {
  without_per_day(sub("_(baseline|change)$", "", names))
}

# The column `unsupported` of a table with `size` rows, in which row i of `x` counts for `group[i]`,
# or for none if that is NA. The `note` warns a user who asked for such a measure by name.
unsupported_column <- function(x, measures, group = seq_len(nrow(x)), size = nrow(x)) {
  marks <- lapply(measures, unsupported_rows(x))
  marks <- lapply(stats::setNames(marks, measures), `&`, !is.na(group))
  marks <- Filter(any, marks)
  text <- rep(NA_character_, size)
  for (name in names(marks)) {
    rows <- unique(group[marks[[name]]])
    text[rows] <- ifelse(is.na(text[rows]), name, paste0(text[rows], ", ", name))
  }
  ids <- unique(x[["id"]][Reduce(`|`, marks, FALSE)])
  among <- max(length(unique(x[["id"]])), 1)
  list(column = text, note = unsupported_note(names(marks), ids, among, "warning"))
}

# The footnote of a printed table, in which the column may not fit.
print_unsupported <- function(x) {
  marked <- if (is.character(x[["unsupported"]])) measures_in(x$unsupported)
  if (length(marked)) {
    writeLines(strwrap(prefix = "# ", paste0(
      "In ", count_of(sum(!is.na(x$unsupported)), "row"), " the fixes are too far apart to ",
      "support ", toString(marked), ": see the column `unsupported`."
    )))
  }
}

# A study says it once, for nobody in particular: `notes` without each person's own, and with one.
with_one_unsupported_note <- function(notes, ids, unsupported) {
  note <- unsupported_note(measures_in(unsupported), ids[!is.na(unsupported)], length(ids))
  cycling <- if ("modes" %in% notes$kind) already_told(cycling_note(NULL, "CycleTime", NULL))
  with_study_notes(take_rows(notes, which(!notes$kind %in% study_kinds)), c(note, cycling))
}

# The kinds of note that a study has once.
study_kinds <- c("unsupported", "modes")
