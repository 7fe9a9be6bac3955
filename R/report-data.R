# The data from which inst/report/ draws, and how they are kept within the page's size.
#
# A table is an object of columns. A set of tables is "packed": compressed JSON in base 64. Days are
# numbers since 1970, and people, states, reasons and kinds count from 0.

# The bytes of a whole page.
page_bytes <- 9.8e6

# The JSON of the page, in at most `room` bytes. `sources` is as from study_day_sources().
report_data <- function(facts, sources, maps, room) {
  people <- seq_len(nrow(facts$people))
  key <- which(facts$words$key)
  age <- window_age(facts)
  # The drawings need these even if the text of thousands of people has filled the page.
  windows <- pack_latest(max(room / 2, 1e6), age, function(oldest) {
    rows <- which(age <= oldest)
    list(windows = c(quality_columns(facts, rows), value_columns(facts, key, rows)))
  })
  entries <- lapply(people, person_entry, facts)
  shared <- c(shared_data(facts, maps), list(windows = windows$text))
  room <- room - nchar(to_json(c(shared, list(entries))), "bytes") - 300 * length(people)
  # Those without diaries come first, and leave the rest of their share to the others.
  turns <- order(facts$people$id %in% sources$ids)
  for (person in turns) {
    share <- room / (length(turns) - match(person, turns) + 1)
    rows <- facts$own_rows[[person]]
    rows <- rows[age[rows] <= windows$oldest]
    details <- person_details(facts, person, rows, sources, maps, share)
    room <- room - sum(nchar(unlist(details[c("more", "diary", "map")]), "bytes"))
    entries[[person]] <- c(entries[[person]], details)
  }
  structure(
    to_json(c(shared, list(people = entries))),
    left_out = left_out_text(entries, windows$oldest < max(age, 0))
  )
}

# The days by which each window precedes its person's last.
window_age <- function(facts) {
  floor(stats::ave(facts$rows$from, facts$rows$person, FUN = function(from) max(from, -Inf) - from))
}

# `tables(oldest)` gives the tables of the days whose age is at most that. The `text` of as many of
# the latest as fit in `room` bytes, and the age of the `oldest`.
pack_latest <- function(room, ages, tables) {
  oldest <- max(ages, 0)
  repeat {
    text <- pack(tables(oldest))
    if (nchar(text) <= room || oldest < 0) {
      return(list(text = if (oldest >= 0) text, oldest = oldest))
    }
    oldest <- floor((oldest + 1) * 0.95 * max(room, 0) / nchar(text)) - 1
  }
}

pack <- function(tables) {
  json <- jsonlite::toJSON(lapply(tables, as.list), na = "null", digits = NA)
  base64enc::base64encode(memCompress(charToRaw(enc2utf8(json)), "gzip"))
}

# No "<" is left, so users' text cannot end the element that holds it.
to_json <- function(x) {
  x <- rapply(x, function(text) replace(text, TRUE, valid_text(text)), "character", how = "replace")
  json <- jsonlite::toJSON(x, auto_unbox = TRUE, na = "null", null = "null", digits = NA)
  gsub("<", "\\u003c", json, fixed = TRUE)
}

quality_columns <- function(facts, rows) {
  own <- take_rows(facts$rows, rows)
  column <- function(name) round(as.double(facts$x[[name]] %||% NA)[own$row])
  list(
    person = own$person - 1, from = round(own$from, 5), length = round(own$length, 5),
    state = own$state - 1, reason = match(own$reason, names(exclusion_reasons)) - 1,
    alarm = own$alarm, outage = column("mins_outage"), unfilled = column("mins_unfilled")
  )
}

# The estimate of each of the `words` under its `column`, and its bounds under that with l and u.
# They are rounded as they are shown.
value_columns <- function(facts, words, rows) {
  suffixes <- c("", l = "_lower", u = "_upper")
  columns <- lapply(words, function(word) {
    values <- lapply(suffixes, function(suffix) {
      values <- shown_values(facts, word, rows, suffix)
      round_shown(values, facts$words$unit[word])
    })
    stats::setNames(values, paste0(facts$words$column[word], names(suffixes)))
  })
  do.call(c, columns)
}

person_entry <- function(person, facts) {
  id <- facts$people$id[person]
  marks <- take_rows(facts$marks, which(facts$marks$id == id))
  columns <- facts$words$column[match(marks$measure, facts$words$name)]
  key <- which(facts$words$key)
  baselines <- lapply(key, function(word) baseline_of(facts, person, word))
  c(
    list(id = id, marks = stats::setNames(as.list(marks$mark), columns)),
    if (!is.na(facts$people$event[person])) {
      list(
        event = facts$people$event[person],
        baselines = stats::setNames(baselines, facts$words$column[key])
      )
    }
  )
}

# In `room` bytes: a person's other measures, which may take a third, then diaries, then maps.
person_details <- function(facts, person, rows, sources, maps, room) {
  if (!length(rows) || !facts$people$status[person] %in% c("done", "reused")) {
    return(list(noDiary = day_texts[["noPosition"]]))
  }
  from <- facts$rows$from[rows]
  others <- which(!facts$words$key)
  more <- if (length(others)) {
    age <- floor(max(from) - from)
    pack_latest(room / 3, age, function(oldest) {
      list(windows = value_columns(facts, others, rows[age <= oldest]))
    })
  }
  days <- day_range(from, facts$rows$length[rows])
  c(
    list(more = more$text, moreCut = if (isTRUE(more$oldest < floor(max(from) - min(from)))) TRUE),
    person_days(facts, person, days[1]:days[2], sources, maps, room - sum(nchar(more$text)))
  )
}

shared_data <- function(facts, maps) {
  words <- facts$words[c("name", "column", "label", "heading", "unit", "definition", "key")]
  list(
    study = facts$study, daily = facts$noun == "day", maps = maps, mapCells = map_cells,
    dayStart = facts$settings[["day_start"]] %||% 0, interval = interval_name(facts$settings),
    measures = words, states = window_states, reasons = unname(reason_texts(facts)),
    texts = as.list(c(day_texts, alarms = alarm_caveat)), colours = as.list(plot_colours),
    activities = data.frame(
      name = names(timeline_colours), colour = unname(plot_colours[timeline_colours])
    ),
    fixKinds = c("Used", unname(verdict_words()))
  )
}

left_out_text <- function(entries, windows) {
  some <- function(name) sum(vapply(entries, function(entry) !is.null(entry[[name]]), NA))
  counts <- c(
    maps = some("mapsFrom"), diaries = some("diaryFrom"), "other measures" = some("moreCut")
  )
  parts <- sprintf("the earlier %s of %s", names(counts), count_of(counts, "participant"))
  parts <- c(parts[counts > 0], if (windows) "the earliest days from the drawings")
  if (length(parts)) {
    paste0(
      "To limit its size, this file leaves out ", listed(parts), ". A report on fewer ",
      "participants has room for them."
    )
  }
}
