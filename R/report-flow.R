# The flow chart, and the rule for valid windows in words.

# The steps of mobility_exclusions(), under names that do not depend on the windows.
flow_steps <- function(x, min_days) {
  steps <- plain_frame(mobility_exclusions(x, min_days))
  stats::setNames(steps, sub("^(day|window)s", "windows", names(steps)))
}

# What a valid window needs, to follow "if it had data and".
valid_rule_text <- function(settings, noun) {
  valid <- settings[["valid"]]
  part <- function(share) {
    time <- if (share < 1 / 24) paste(round(1440 * share), "min") else amount_text(24 * share, "h")
    paste0(percent_of(share), " of it", if (noun == "day") paste0(" (", time, ")"))
  }
  most <- part(1 - if (is.numeric(valid)) valid else strict_valid)
  if (any(c("valid", "method", "per_day", "version") %in% settings[["mixed"]])) {
    "it met the rule of the run that measured it"
  } else if (is.null(valid)) {
    paste("neither its longest gap nor its unfilled time exceeded", most)
  } else if (is.numeric(valid)) {
    paste("at most", most, "was lost to outages, unfilled gaps or time outside the recording")
  } else {
    paste0(
      "at most ", part(unfilled_tolerance), " was neither recorded nor imputed",
      if (isTRUE(settings[["per_day"]])) ", or at least half of it and at least 7 days were known",
      if (isTRUE(is_published(settings))) paste(", with at most", most, "in outages")
    )
  }
}

# Why a window is not valid, for each of `exclusion_reasons`.
reason_texts <- function(facts) {
  noun <- facts$noun
  texts <- c(
    none = "The phone gave no usable fix.",
    lost = paste0(
      "Too little is known. A ", noun, " counted only if ",
      valid_rule_text(facts$settings, noun), "."
    ),
    valueless = "There were fixes, but no measure has a value, as when no home was found.",
    own = "The analyst applied a further rule.",
    unknown = "Marked as not valid, for a reason that was not recorded."
  )
  texts[names(exclusion_reasons)]
}

# The reason for each step, with its threshold.
step_reasons <- function(facts) {
  noun <- facts$noun
  of_windows <- function(text) paste0(capital(noun), "s: ", text)
  reasons <- c(
    "People: no GPS data" = "Enrolled, but no fix has arrived.",
    "People: failed" = "Their data could not be measured: their page has the cause.",
    "People: no window asked for" = "No window was asked for.",
    "People: not yet measured" = "The run has not reached them yet.",
    stats::setNames(reason_texts(facts), of_windows(exclusion_reasons))
  )
  reasons[of_windows("removed from the table")] <- "The analyst removed them from the table."
  reasons[too_few(facts$min_days, noun)] <- paste0(
    "A participant needs at least ", count_of(facts$min_days, paste("valid", noun)), "."
  )
  found <- unname(reasons[facts$flow$step])
  ifelse(is.na(found), facts$flow$step, found)
}

# "24 participants, 1,260 days".
flow_count <- function(facts, participants, windows, excluded = FALSE) {
  people <- facts$study & (!excluded | participants > 0 | startsWith(facts$flow$step, "People"))
  people <- ifelse(people, count_of(participants, "participant"), "")
  windows <- ifelse(excluded & nzchar(people) & windows == 0, "", count_of(windows, facts$noun))
  paste0(people, ifelse(nzchar(people) & nzchar(windows), " with ", ""), windows)
}

flow_chart <- function(facts) {
  steps <- facts$flow
  left <- flow_count(facts, steps$participants_left, steps$windows_left)
  who <- vapply(strsplit(steps$who, ", ", fixed = TRUE), function(ids) {
    if (length(ids) && all(ids %in% facts$people$id)) html_ids(ids) else html_escape(toString(ids))
  }, "")
  lost <- flow_count(facts, steps$participants, steps$windows, excluded = TRUE)
  excluded <- html_tag("li", class = "excluded", html_tag("div", paste0(
    html_text(paste("Excluded:", lost), "b"), html_text(step_reasons(facts), "div"),
    html_tag("div", who, class = "aside")
  )))
  kept <- function(label, step) {
    html_tag("li", paste(label, html_text(left[step], "b")), class = "kept")
  }
  shown <- seq_len(nrow(steps)) > 1
  # A step that excludes nobody is shown for its threshold.
  shown <- shown & (steps$step != "People: failed" | steps$participants > 0)
  shown <- shown & (facts$study | !startsWith(steps$step, "People") | steps$windows > 0)
  # The boxes between are after the people who were not measured, and after the invalid windows.
  of_windows <- !startsWith(steps$step, "People") & shown
  before <- shown & cumsum(of_windows) == 0
  after <- shown & !before & !of_windows
  html_block("ol", class = "flow", c(
    kept(if (facts$study) "In the study:" else "In the recording:", 1), excluded[before],
    if (any(before)) kept("Measured:", max(which(before))), excluded[of_windows],
    if (any(after)) kept("Valid:", max(which(of_windows))), excluded[after],
    kept("Analysed:", nrow(steps))
  ))
}
