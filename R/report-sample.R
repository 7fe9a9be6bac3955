# The sentences of the Methods on what this study's phones did, and on what was analysed.

sampling_sentences <- function(kinds) {
  if (!length(kinds)) {
    return(NULL)
  }
  main <- sort(table(vapply(kinds, `[`, "", 1)), decreasing = TRUE)
  changed <- sum(lengths(kinds) > 1)
  if (length(kinds) == 1) {
    ways <- paste(sampling_words[kinds[[1]]], collapse = ", and at times ")
    return(paste0("The phone sampled ", ways, "."))
  }
  counts <- if (length(main) > 1) paste(main, c(character(length(main) - 1), "of the")) else "all"
  paste0(
    "Phones sampled ", listed(paste(sampling_words[names(main)], "for", trimws(counts))), " ",
    length(kinds), " participants with data",
    if (changed) paste0("; for ", changed, ", the kind of sampling changed over time"), "."
  )
}

# "4 m" of one phone, and "a median of 4 m (range 2 m to 9 m)" of several.
typical_text <- function(values, unit) {
  show <- function(value) paste0(written_out(signif(value, 2)), unit)
  values <- values[!is.na(values)]
  ends <- c(show(min(values)), show(max(values)))
  if (ends[1] == ends[2]) {
    return(ends[1])
  }
  paste0("a median of ", show(stats::median(values)), " (range ", ends[1], " to ", ends[2], ")")
}

cleaning_sentences <- function(facts, run) {
  people <- take_rows(facts$people, which(facts$people$windows > 0))
  searched <- isTRUE(facts$settings[["max_bounce"]] > 0)
  count <- false_count(fix_counts(facts))
  c(
    if (searched && !run$error_model) {
      "Fixes that implied a false move, too sudden for anyone to have made, were set aside."
    } else if (searched && !all(is.na(people[["share_set_aside"]]))) {
      paste0(
        "False positions, stale ones included, were set aside: ", count_of(count, "fix", "fixes"),
        if (count) {
          paste0(", or ", typical_text(100 * people$share_set_aside, "%"), " of a phone's fixes")
        }, "."
      )
    },
    if (searched && run$smoothed) {
      "Doubtful positions were believed in some imputations and not in others."
    },
    # The paper's methods take the fixes as they stand.
    if (run$by_kind && !all(is.na(people[["noise_metres"]]))) {
      paste0(
        "Location error was modelled for each phone: the radius that held 90% of its positions at ",
        "rest was ", typical_text(people$noise_metres, " m"), "."
      )
    }
  )
}

period_sentence <- function(settings) {
  if (!is.null(settings[["periods"]])) {
    "Data were limited to the study periods that we specified."
  }
}

marked_sentence <- function(facts) {
  sparse <- sparse_marks(facts)
  labels <- uncapital(facts$words$label[facts$words$name %in% sparse$measure])
  people <- count_of(length(unique(sparse$id)), "participant")
  if (length(labels)) {
    paste0(
      if (facts$study) paste0("For ", people, ", fixes") else "Fixes", " were too far apart",
      if (mark_reasons[["partly"]] %in% sparse$mark) ", at least at times,", " to support these ",
      "measures: ", listed(labels), "."
    )
  }
}

valid_sentences <- function(facts) {
  noun <- facts$noun
  steps <- facts$flow
  last <- nrow(steps)
  x <- facts$x
  changed <- any(x$valid != passed_rule(x), na.rm = TRUE) || steps$windows_left[1] > nrow(x)
  rule <- valid_rule_text(facts$settings, noun)
  c(
    valid = paste0("A ", noun, " was valid if it had data and ", rule, "."),
    further = if (changed) "[State here the further rule by which you kept or excluded some.]",
    paste0(
      "Of ", count_of(steps$windows_left[1], noun), ", ", written_out(sum(facts$people$valid)),
      " were valid."
    ),
    analysed = if (facts$study) {
      paste0(
        "We analysed the ", written_out(steps$participants_left[last]), " of ",
        count_of(steps$participants_left[1], "participant"), " who had at least ",
        count_of(facts$min_days, paste("valid", noun)), ", with ",
        count_of(steps$windows_left[last], noun), " in all."
      )
    } else {
      paste0("We analysed ", count_of(steps$windows_left[last], paste("valid", noun)), ".")
    }
  )
}
