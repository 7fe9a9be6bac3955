# The report's pages, in order.

# The lines of the file, in at most `room` bytes if its text leaves any for its data.
report_page <- function(facts, sources, title, maps, room = page_bytes) {
  parts <- c(
    if (facts$study) {
      list(
        calls = list("Whom to call", calls_page(facts)),
        people = list("Participants", overview_page(facts)),
        notes = list("Notes", notes_page(facts))
      )
    } else {
      list("person-0" = list("Pattern", person_page(facts, 1)))
    },
    list(
      paper = list("For a paper", paper_page(facts)),
      definitions = list("Definitions", definitions_page(facts))
    )
  )
  links <- list(
    name = names(parts), label = vapply(parts, `[[`, "", 1),
    address = paste0("#", sub("person-0", "", names(parts), fixed = TRUE))
  )
  pages <- c(
    unlist(Map(html_page, names(parts), links$label, lapply(parts, `[[`, 2)), use.names = FALSE),
    if (facts$study) participant_pages(facts),
    html_tag("section", "", id = "page-day", class = "page"),
    html_page("missing", "Not found", part = FALSE, html_text(
      "This report has no such participant, day or page. Choose a page above."
    ))
  )
  document <- function(data, left_out) {
    html_document(title, report_header(facts, maps, left_out), links, pages, data)
  }
  # A few hundred bytes are for the sentence on what was left out.
  room <- room - sum(nchar(document("", NULL), "bytes") + 1) - 500
  data <- report_data(facts, sources, maps, room)
  document(data, attr(data, "left_out"))
}

participant_pages <- function(facts) {
  vapply(seq_len(nrow(facts$people)), function(person) {
    content <- person_page(facts, person)
    html_page(paste0("person-", person - 1), facts$people$id[person], content, part = FALSE)
  }, "")
}

paper_page <- function(facts) {
  c(
    html_section("Who and what was analysed", flow_chart(facts)),
    if (facts$measured) {
      c(
        methods_section(facts), html_section("Measures", measures_section(facts)),
        html_section("Sensitivity to outages", sensitivity_section(facts))
      )
    }
  )
}

definitions_page <- function(facts) {
  c(
    definitions_section(facts), if (facts$study) html_folded("Cleaning", cleaning_tables(facts)),
    html_folded("Settings", html_table(settings_table(facts$settings)))
  )
}

report_header <- function(facts, maps, left_out) {
  rows <- facts$rows
  who <- if (facts$study) count_of(nrow(facts$people), "participant") else "One person"
  written <- paste0(
    "Written on ", format(Sys.time(), "%Y-%m-%d at %H:%M UTC", tz = "UTC"), " by mobimpute ",
    package_release(),
    if (!identical(facts$version, package_release())) {
      paste(", from results of", facts$version %||% "another version or several")
    },
    "."
  )
  c(
    html_text(paste0(
      who, ": ", count_of(facts$flow$windows_left[1], facts$noun),
      if (nrow(rows)) paste("", date_span(rows$from, rows$length)), ", of which ",
      written_out(sum(facts$people$valid)), " valid."
    )),
    html_text(class = "aside", paste(
      c(written, if (!maps) day_texts[["mapsWithheld"]], left_out), collapse = " "
    ))
  )
}
