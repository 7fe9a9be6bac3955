# Each person's event, and what the user should know of the changes round it.

# The `id` of each person in `x`, and the `date` of their event as a number, or NA.
event_dates <- function(events, x) {
  if (missing(events)) {
    fail("`events` is needed: give a data frame of `id` and `date`, or one date.")
  }
  people <- unique(row_ids(x))
  given <- if (is.data.frame(events)) check_columns(events, "date")$date else events
  ids <- if (per_participant(events)) as_ids(events$id, "events")
  if (is.null(ids) || !per_participant(x)) {
    if (length(given) != 1 || is.data.frame(events) && length(people) > 1) {
      fail("`events` must be one date, or both it and `x` must have a column `id`.")
    }
    ids <- people
    given <- given[rep(1, length(people))]
  }
  table <- unique(new_frame(list(id = ids, date = event_days(given, ids, x))))
  table <- take_rows(table, which(!is.na(table$date)))
  if (anyDuplicated(table$id)) {
    fail(
      "`events` has several dates", for_people(unique(table$id[duplicated(table$id)])),
      ". Give one event a person."
    )
  }
  strangers <- setdiff(ids, c(people, attr(x, "status", exact = TRUE)$id))
  hint <- did_you_mean(strangers, setdiff(people, ids))
  if (!any(people %in% table$id)) {
    fail("`events` has no date for anyone in `x`.", hint)
  }
  list(id = people, date = table$date[match(people, table$id)], strangers = strangers, hint = hint)
}

event_days <- function(given, ids, x) {
  if (inherits(given, "POSIXt")) {
    own <- if (per_participant(x)) ids else "person"
    given <- survey_dates(new_frame(list(time = as.POSIXct(given))), own, x, NULL, NULL)
  }
  if (is.character(given) || is.factor(given)) {
    text <- trimws(as.character(given))
    given <- as.Date(text, "%Y-%m-%d")
    wrong <- !text %in% c("", NA) & (is.na(given) | !grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", text))
    if (any(wrong)) {
      fail("`events` must have dates such as \"2024-04-01\", not ", shown(text[wrong][1]), ".")
    }
  }
  floor(as.double(check_dates(given, "events")))
}

# `x` is the table of changes, and `events` is from event_dates().
change_notes <- function(x, events, rule) {
  dated <- events$id[!is.na(events$date)]
  short <- intersect(dated, row_ids(x)[x$baseline_days < rule$min_days])
  note <- function(kind, ids, before, after, severity = "check") {
    if (length(ids)) new_note(kind, severity, before, for_people(ids), after)
  }
  c(
    note(
      "events", events$strangers, "`events` has a date, but `x` no rows,",
      paste0(".", events$hint)
    ),
    note(
      "events", setdiff(events$id, dated), "`events` has no date",
      ", so their days and changes are NA."
    ),
    note(
      "baseline", short, paste("The baseline has under", count_of(rule$min_days, "valid day")),
      ", so the changes are NA. See `baseline_days`; a longer `baseline` may help."
    ),
    note(
      "breaks", events$id[crosses_event(x, events)], "The event was not among the `breaks`", paste(
        ", so outages on one side of it may be filled from days on the other, which shrinks the",
        "change. Measure again with the events as `breaks`."
      )
    ),
    if (!has_draws(x) && !is_draws(x)) {
      new_note(
        "draws", "info", "`x` has no draws, so the changes have no intervals. Give a study that ",
        "was run with `keep_draws = TRUE`, or a result of mobility_draws()."
      )
    }
  )
}

# Whether each person's donor days could cross their event. Only the default method has any.
crosses_event <- function(x, events) {
  crosses <- function(id, date) {
    settings <- person_settings(x, id)
    identical(settings[["method"]], "matched") && !is.na(date) &&
      !date %in% floor(as.double(settings[["breaks"]]))
  }
  mapply(crosses, events$id, events$date, USE.NAMES = FALSE)
}
