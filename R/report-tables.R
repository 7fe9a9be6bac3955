# The report's tables for the investigator and the analyst.

# The windows that are analysed, as rows of the facts.
analysed_rows <- function(facts) {
  which(is.na(facts$rows$reason) & facts$people$analysed[facts$rows$person])
}

# Each measure's heading, and its mark if it is not to be analysed for some of the people `ids`.
measure_cells <- function(facts, ids) {
  marks <- take_rows(facts$marks, which(facts$marks$id %in% ids))
  mark <- function(name) {
    own <- marks$mark[marks$measure == name]
    gravest <- utils::head(intersect(mark_reasons, own), 1)
    # The two reasons that begin alike count together.
    count <- sum(sub(":.*", "", own) %in% sub(":.*", "", gravest))
    whom <- if (count < length(ids)) paste0(" for ", count, " of ", length(ids), " participants")
    paste(html_text(sub(":", paste0(whom, ":"), gravest), "span", class = "mark"), collapse = "")
  }
  I(paste0(html_escape(facts$words$heading), vapply(facts$words$name, mark, "")))
}

# A text for each measure, from `describe(values, unit, word)` of the `rows`.
by_measure <- function(facts, rows, describe) {
  vapply(seq_len(nrow(facts$words)), function(word) {
    describe(shown_values(facts, word, rows), intersect(facts$words$unit[word], "clock"), word)
  }, "")
}

measures_section <- function(facts) {
  rows <- analysed_rows(facts)
  noun <- facts$noun
  if (!length(rows) || !nrow(facts$words)) {
    return(html_text(paste("There is no valid", noun, "to summarise.")))
  }
  ids <- facts$people$id[facts$people$analysed]
  table <- list(
    Measure = measure_cells(facts, ids),
    "With a value" = by_measure(facts, rows, function(x, ...) written_out(sum(!is.na(x)))),
    "Median (quartiles)" = by_measure(facts, rows, function(x, unit, word) {
      text <- amount_text(stats::quantile(x, 1:3 / 4, na.rm = TRUE), c(unit, "")[1])
      if (nzchar(text[2])) unbroken(sprintf("%s (%s to %s)", text[2], text[1], text[3])) else ""
    }),
    "Median width of the interval" = by_measure(facts, rows, function(x, unit, word) {
      bound <- function(suffix) shown_values(facts, word, rows, suffix)
      amount_text(stats::median(bound("_upper") - bound("_lower"), na.rm = TRUE))
    })
  )
  c(
    html_text(paste0(
      "Over the ", count_of(length(rows), noun), " that were analysed.",
      if (length(ids) > 1) {
        paste0(
          " The intraclass correlation is the share of the variation that lies between people. ",
          "The last column has the ", noun, "s over which a person's mean reaches a reliability ",
          "of 0.8, at the least."
        )
      }
    )),
    html_table(c(table, if (length(ids) > 1) reliability_columns(facts, rows)))
  )
}

reliability_columns <- function(facts, rows) {
  days <- take_rows(facts$values, facts$rows$row[rows])
  found <- quietly(mobility_reliability(days, facts$words$name))
  columns <- list(
    replace(sprintf("%.2f", found$icc), is.na(found$icc), ""),
    sub("Inf", "none enough", found$days_needed, fixed = TRUE)
  )
  stats::setNames(columns, c("Intraclass correlation", paste0(capital(facts$noun), "s needed")))
}

# The means over all valid windows, beside those without the windows that have long outages.
sensitivity_section <- function(facts) {
  rows <- analysed_rows(facts)
  if (is.null(facts$x[["mins_outage"]]) || !length(rows) || !nrow(facts$words)) {
    return(NULL)
  }
  strict <- rows[facts$rows$state[rows] == 1]
  enough <- tabulate(facts$rows$person[strict], nrow(facts$people)) >= facts$min_days
  column <- function(rows) {
    person <- facts$rows$person[rows]
    means <- by_measure(facts, rows, function(x, unit, word) {
      amount_text(mean(tapply(x, person, mean, na.rm = TRUE) + 0, na.rm = TRUE), c(unit, "")[1])
    })
    c(if (facts$study) written_out(length(unique(person))), written_out(length(rows)), means)
  }
  noun <- facts$noun
  counted <- c(if (facts$study) "Participants", paste0(capital(noun), "s"))
  c(
    html_text(paste0(
      if (facts$study) "The mean of the participants' means. " else "Means. ",
      "The strict rule leaves out each ", noun, " of which over a third was in outages. It is ",
      "biased if outages fall on unusual ", noun, "s, and the other column relies on the ",
      "imputation. Report both if they differ."
    )),
    html_table(list(
      Measure = I(c(counted, measure_cells(facts, facts$people$id[facts$people$analysed]))),
      "All valid" = column(rows), "Strict rule" = column(strict[enough[facts$rows$person[strict]]])
    ))
  )
}

report_terms <- c(
  Fix = "One position that the phone recorded.",
  Outage = paste(
    "A silence far longer than the phone's usual pattern explains, as with a flat battery or a",
    "closed app."
  ),
  Imputation = paste(
    "One plausible version of all the time that was not recorded. A measure's estimate and its",
    "interval come from many of them."
  ),
  Stay = "Five minutes or more at one place. A trip is all that lies between two stays."
)

definitions_section <- function(facts) {
  words <- facts$words
  c(
    html_table(list(Term = names(report_terms), Meaning = unname(report_terms))),
    if (nrow(words)) {
      units <- mobility_dictionary(words$name)$unit
      column <- ifelse(is.na(units), words$name, sprintf("%s (%s)", words$name, units))
      html_table(list(
        Measure = I(paste0(html_escape(words$heading), html_text(
          ifelse(words$name %in% names(facts$x), paste("Column:", column), ""), "small"
        ))),
        Definition = words$definition
      ))
    }
  )
}

# What became of a fix, for each of `set_aside_reasons`.
verdict_words <- function() {
  words <- c(
    coarse_used = "Coarse, and used for where the person was",
    coarse_unused = "Coarse, and not used", stale = "False position (stale)",
    false = "False position"
  )
  own <- unname(words[names(set_aside_reasons)])
  stats::setNames(ifelse(is.na(own), capital(set_aside_reasons), own), set_aside_reasons)
}

# What was done with the fixes and files of the people `ids`.
cleaning_tables <- function(facts, ids = facts$people$id) {
  counts <- fix_counts(facts, ids)
  read <- counts[!names(counts) %in% set_aside_reasons]
  false <- set_aside_reasons[c("stale", "false")]
  judged <- counts[names(counts) %in% setdiff(set_aside_reasons, false)]
  rows <- c(
    stats::setNames(read, sprintf("Dropped on reading: %s", names(read))),
    "Set aside as false positions, stale ones included" = false_count(counts),
    stats::setNames(judged, verdict_words()[names(judged)])
  )
  dropped <- facts$dropped
  id <- row_ids(dropped)
  skipped <- which(id %in% ids & is.na(dropped$n))
  c(
    html_table(list("What was done" = names(rows), Fixes = written_out(unname(rows)))),
    if (length(skipped)) {
      html_table(c(
        if (length(ids) > 1) list(Participant = I(id_links(id[skipped]))),
        list(
          "File that was not read whole" = file_name(dropped$file[skipped]),
          Cause = plain_text(sub("^skipped: ", "", dropped$reason[skipped]), facts$unread)
        )
      ))
    }
  )
}

# Tables and positions are not shown: they may hold coordinates.
settings_table <- function(settings) {
  kernel <- isTRUE(settings[["method"]] %in% paper_kernels)
  unused <- c("notes", "note_table", "about", "rules", if (!kernel) c("scale", "df"))
  settings <- Filter(length, settings[setdiff(names(settings), unused)])
  value <- function(setting, name) {
    if (!is.atomic(setting) || name %in% c("home", "zones", "exposures", "id_pattern")) {
      return("given")
    }
    toString(format(setting, digits = 4, scientific = FALSE, justify = "none"))
  }
  values <- as.character(mapply(value, settings, names(settings)))
  list(Setting = as.character(names(settings)), Value = values)
}
