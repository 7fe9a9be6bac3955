# The sentences of the Methods on what this study's phones did, and on what was analysed.

# For each participant who was measured: their `kinds` of sampling, the main one first, and the
# facts of the location-error model.
phone_facts <- function(x) {
  status <- attr(x, "status", exact = TRUE)
  about <- if (is.null(status)) attr(x, "settings")[["about"]] else status[status$id %in% x$id, ]
  kinds <- as.character(about[["sampling"]])
  list(
    kinds = strsplit(kinds[!is.na(kinds)], ", ", fixed = TRUE),
    noise_metres = as.double(about[["noise_metres"]]),
    share_set_aside = as.double(about[["share_set_aside"]])
  )
}

all_sparse <- function(facts) {
  identical(unique(unlist(facts$kinds)), "sparse")
}

sampling_sentences <- function(facts) {
  if (!length(facts$kinds)) {
    return(NULL)
  }
  ways <- c(
    continuous = "continuously", "duty cycle" = "on a duty cycle",
    sparse = "sparsely (single fixes, minutes apart)", "on movement" = "only on movement"
  )
  main <- sort(table(vapply(facts$kinds, `[`, "", 1)), decreasing = TRUE)
  changed <- sum(lengths(facts$kinds) > 1)
  sparse <- sum(vapply(facts$kinds, function(kinds) "sparse" %in% kinds, NA))
  c(
    if (length(facts$kinds) == 1) {
      paste0("The phone sampled ", paste(ways[facts$kinds[[1]]], collapse = ", and at times "), ".")
    } else {
      paste0(
        "Phones sampled ", toString(paste(ways[names(main)], "for", main)), " of the ",
        length(facts$kinds), " participants with data",
        if (changed) paste0("; for ", changed, ", the kind of sampling changed over time"), "."
      )
    },
    if (sparse) {
      paste(
        "Sparse fixes show where a participant stayed but not the path between, so they do not",
        "support the flight measures."
      )
    }
  )
}

# "4 m" of one phone, and "a median of 4 m (range 2 m to 9 m)" of several.
typical_text <- function(values, show) {
  values <- values[!is.na(values)]
  ends <- c(show(min(values)), show(max(values)))
  if (ends[1] == ends[2]) {
    return(ends[1])
  }
  paste0("a median of ", show(stats::median(values)), " (range ", ends[1], " to ", ends[2], ")")
}

error_sentences <- function(facts, settings) {
  two_digits <- function(value, unit) paste0(written_out(signif(value, 2)), unit)
  c(
    # The paper's methods take the fixes as they stand.
    if (!all(is.na(facts$noise_metres)) && !isTRUE(is_published(settings))) {
      paste0(
        "Location error was modelled for each phone, and stays were detected against it by a ",
        "CUSUM test. The radius that held 90% of a phone's positions at rest was ",
        typical_text(facts$noise_metres, function(metres) two_digits(metres, " m")), "."
      )
    },
    if (!all(is.na(facts$share_set_aside)) && isTRUE(settings[["max_bounce"]] > 0)) {
      paste0(
        "False positions (found by dynamic programming) and stale positions were set aside: ",
        typical_text(100 * facts$share_set_aside, function(share) two_digits(share, "%")),
        " of a phone's fixes."
      )
    }
  )
}

period_sentence <- function(settings) {
  if (!is.null(settings[["periods"]])) {
    "Data were limited to the study periods that we specified."
  }
}

past_sentence <- function(settings) {
  if (isTRUE(settings[["past_only"]])) {
    paste(
      "Places, home, routine and donors came only from each window and the days before it (at most",
      "28), so that later data did not affect its measures, beyond closing its last gap (at most",
      "18 h after its end)."
    )
  }
}

valid_sentences <- function(x, settings, min_days) {
  noun <- window_noun(x)
  rule <- valid_rule_text(settings, noun)
  steps <- mobility_exclusions(x, min_days)
  left <- steps[[paste0(noun, "s_left")]]
  changed <- any(x$valid != passed_rule(x), na.rm = TRUE) || left[1] > nrow(x)
  c(
    paste0("A ", noun, " was valid if it had data and ", rule, "."),
    if (changed) "[State here the further rule by which you kept or excluded some.]",
    paste0(
      "Of ", count_of(left[1], noun), ", ", written_out(count_valid(x$valid)), " were valid",
      if (per_participant(x)) {
        paste0(
          ", from ", length(unique(x$id[x$valid])), " of ",
          count_of(nrow(study_status(x)), "participant")
        )
      },
      "."
    ),
    if (min_days > 1) {
      paste0(
        "The ", count_of(utils::tail(steps$participants_left, 1), "participant"), " with at least ",
        min_days, " valid ", noun, "s were analysed, with ",
        count_of(utils::tail(left, 1), noun), "."
      )
    }
  )
}

valid_rule_text <- function(settings, noun) {
  valid <- settings[["valid"]]
  share <- 1 - if (is.numeric(valid)) valid else strict_valid
  most <- paste(percent_of(share), "of it")
  most <- if (noun == "day") paste0(most, " (", signif(24 * share, 3), " h)") else most
  if (is.null(valid)) {
    paste("neither its longest gap nor its unfilled time exceeded", most)
  } else if (is.numeric(valid)) {
    paste("at most", most, "was lost to outages, unfilled gaps or time outside the recording")
  } else {
    paste0(
      "at least ", percent_of(1 - unfilled_tolerance), " of it was observed or imputed",
      if (is_published(settings)) paste(", with at most", most, "in outages")
    )
  }
}
