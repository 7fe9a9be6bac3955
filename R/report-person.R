# One person's page: their pattern first, and their phone and its cleaning last.

# The valid days at each end of a person's time that are compared, at most and at least.
compared_days <- c(most = 14, least = 3)

# `person` is their number in the facts.
person_page <- function(facts, person) {
  who <- take_rows(facts$people, person)
  # Unsupported measures carry their own marks.
  notes <- take_rows(facts$notes, which(facts$notes$id == who$id))
  notes <- take_rows(notes, which(notes$kind != "unsupported"))
  said <- dated_text(facts, notes$note, notes$id)
  routine <- notes$severity == "info"
  call <- call_notice(facts, who$id)
  if (!who$windows || !who$status %in% c("done", "reused")) {
    return(c(call, if (is.null(call)) html_text(who$reason, class = "notice")))
  }
  c(
    call, pattern_section(facts, person), html_tag("p", said[!routine], class = "notice"),
    alarms_section(facts, person),
    html_section("Over time", c(
      html_text(class = "aside", "Choose a point to open its day. The arrow keys move along."),
      html_canvas("charts")
    )),
    html_section("Day by day", html_canvas("days")),
    if (!all(facts$words$key)) html_folded("Other measures", html_canvas("others")),
    html_folded("Phone and cleaning", c(
      html_text(phone_sentences(who)), html_tag("p", said[routine]), cleaning_tables(facts, who$id)
    ))
  )
}

call_notice <- function(facts, id) {
  call <- take_rows(facts$calls, which(facts$calls$id == id & facts$calls$problem != "alarm"))
  if (length(call) && nrow(call)) {
    problem <- html_text(paste0(problem_heading(call$problem), "."), "b")
    said <- paste(problem, call_details(facts, call), html_escape(call$action))
    html_tag("p", said, class = "notice")
  }
}

pattern_section <- function(facts, person) {
  rows <- facts$own_rows[[person]]
  valid <- rows[is.na(facts$rows$reason[rows])]
  noun <- facts$noun
  span <- date_span(facts$rows$from[rows], facts$rows$length[rows])
  if (!length(valid)) {
    return(html_text(class = "notice", paste0(
      "None of the ", count_of(length(rows), noun), " ", span, " is valid, so no typical ", noun,
      " can be given. Open a day to see why."
    )))
  }
  dated <- !is.na(facts$people$event[person])
  ends <- if (dated) event_comparison(facts, person, valid) else compared_rows(facts, valid)
  tiles <- vapply(which(facts$words$key), pattern_tile, "", facts, person, valid, ends)
  c(
    html_text(paste0(
      "A typical ", noun, ": the median of the ", count_of(length(valid), paste("valid", noun)),
      " among the ", length(rows), " ", span, ". ", ends$text
    )),
    html_block("div", tiles, class = "tiles")
  )
}

# The first and the last day that some windows touch.
day_range <- function(from, length) {
  c(floor(min(from, Inf)), ceiling(max(from + length, -Inf) - 1e-3) - 1)
}

# "from 2024-01-05 to 2024-01-31".
date_span <- function(from, length) {
  days <- .Date(day_range(from, length))
  paste("from", format(days[1]), "to", format(days[2]))
}

# The `first` and `last` of the `valid` rows, and a `text` that says which they are.
compared_rows <- function(facts, valid) {
  a_day <- max(1, round(1 / stats::median(facts$rows$length[valid])))
  count <- min(compared_days[["most"]] * a_day, length(valid) %/% (2 * a_day) * a_day)
  if (count < compared_days[["least"]] * a_day) {
    return(list(text = "They are too few to show a change."))
  }
  list(
    first = utils::head(valid, count), last = utils::tail(valid, count),
    text = paste0(
      "The change is from the median of the first ", count, " to that of the last ", count,
      ", and is a description, not a test."
    )
  )
}

pattern_tile <- function(word, facts, person, valid, ends) {
  words <- take_rows(facts$words, word)
  middle <- function(rows, shares = 0.5) {
    stats::quantile(shown_values(facts, word, rows), shares, na.rm = TRUE, names = FALSE)
  }
  typical <- middle(valid, 1:3 / 4)
  marked <- facts$marks$id == facts$people$id[person] & facts$marks$measure == words$name
  change <- if (is.na(facts$people$event[person])) {
    c(middle(ends$first), middle(ends$last))
  } else {
    c(baseline_of(facts, person, word), mean(shown_values(facts, word, ends$last), na.rm = TRUE))
  }
  known <- !is.na(typical[2])
  html_block("div", class = "tile", c(
    html_escape(words$label),
    html_text(if (known) amount_text(typical[2], words$unit) else "No value", "b"),
    html_text(facts$marks$mark[marked], "span", class = "mark"),
    if (known) html_text(paste("Middle half:", range_text(typical[-2], words$unit)), "small"),
    if (!anyNA(change)) html_text(change_text(change, words$unit)),
    html_text(stats::na.omit(facts$recovery[[words$name]][person]))
  ))
}

# "8.1 to 14.3 h".
range_text <- function(values, unit) {
  first <- amount_text(values[1], if (unit == "clock") unit else "")
  unbroken(paste(first, "to", amount_text(values[2], unit)))
}

change_text <- function(values, unit) {
  values <- round_shown(values, unit)
  if (values[1] == values[2]) {
    return(paste("Unchanged at", unbroken(amount_text(values[1], unit))))
  }
  paste(if (values[2] > values[1]) "Up from" else "Down from", range_text(values, unit))
}

phone_sentences <- function(who) {
  known <- function(name) !is.na(who[[name]] %||% NA)
  c(
    sampling_sentences(sampling_of(who)),
    if (known("mins_movement")) {
      paste0("It recorded ", count_of(round(who$mins_movement), "minute"), " of movement in full.")
    },
    if (known("noise_metres")) {
      paste0("At rest, 90% of its positions lay within ", round(who$noise_metres), " m.")
    },
    if (known("home_night_share")) {
      paste0(
        "Home is the place where the participant spent ", percent_of(who$home_night_share),
        " of the nights that were recorded."
      )
    }
  )
}
