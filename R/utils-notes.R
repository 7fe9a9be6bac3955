# What the package tells of a person's data. ?mobility_notes lists the kinds and severities.

note_severities <- c("warning", "check", "info")

# One note, whose text is pasted from `...`. Combine notes with c().
new_note <- function(kind, severity, ...) {
  stopifnot(severity %in% note_severities)
  list(list(kind = kind, severity = severity, note = paste0(...)))
}

# Notes that an earlier step has said: they are kept with the result, but not said again.
already_told <- function(notes) {
  lapply(notes, c, told = TRUE)
}

# Says the notes, and returns the entries that a result's settings keep of them. The readers give
# bare text.
tell <- function(notes) {
  as_note <- function(note) if (is.list(note)) note else new_note("reading", "info", note)[[1]]
  notes <- lapply(unname(notes), as_note)
  for (note in Filter(function(note) is.null(note[["told"]]), notes)) {
    say <- if (note$severity == "warning") warn else inform
    say(note$note, note = note)
  }
  table <- note_table(notes)
  invisible(list(notes = table$note, note_table = table))
}

note_table <- function(notes) {
  column <- function(name) vapply(notes, `[[`, "", name)
  new_frame(sapply(c("kind", "severity", "note"), column, simplify = FALSE))
}

# The note that a message or warning stands for.
condition_note <- function(condition) {
  ours <- inherits(condition, c("mobimpute_message", "mobimpute_warning"))
  own <- if (ours) condition[["note"]]
  new_note(
    own$kind %||% if (ours) "reading" else "other",
    own$severity %||% if (inherits(condition, "warning")) "warning" else "info",
    trimws(conditionMessage(condition))
  )
}

# The `value` of `code`, and the table of `notes` that it said. With `quiet`, nobody else hears.
gather_notes <- function(code, quiet) {
  notes <- list()
  gather <- function(restart) {
    function(condition) {
      notes <<- c(notes, condition_note(condition))
      if (quiet) tryInvokeRestart(restart)
    }
  }
  value <- withCallingHandlers(
    code,
    warning = gather("muffleWarning"), mobimpute_message = gather("muffleMessage")
  )
  list(value = value, notes = note_table(unique(notes)))
}

# The table in a result's settings or a saved record. Versions before 0.3.0 kept only the text.
kept_notes <- function(holder) {
  holder[["note_table"]] %||%
    note_table(do.call(c, lapply(holder[["notes"]], new_note, kind = "other", severity = "check")))
}
