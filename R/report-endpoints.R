# What the report shows of the endpoints: marks, alarms, and change after an event.

mark_reasons <- c(
  sparse = "Do not analyse: the fixes are too far apart.",
  partly = "Do not analyse: on some days the fixes are too far apart.",
  cycling = "Unreliable: cycling is often confused with other travel."
)

# The measures among `names` that are not to be relied on: `id`, `measure` and their `mark`.
measure_marks <- function(x, names) {
  ids <- row_ids(x)
  unsupported <- unsupported_rows(x)
  seen <- !(x[["n_fixes"]] %||% rep(NA, nrow(x))) %in% 0
  marks <- lapply(names, function(name) {
    share <- vapply(split(unsupported(name)[seen], ids[seen]), mean, 0)
    reason <- c("partly", "sparse")[ifelse(share > 0, 1 + (share == 1), NA_integer_)]
    reason[is.na(reason) & base_measure(name) == "CycleTime"] <- "cycling"
    own <- list(id = names(share), measure = rep(name, length(share)), mark = mark_reasons[reason])
    take_rows(lapply(own, as.character), which(!is.na(reason)))
  })
  none <- data.frame(id = character(), measure = character(), mark = character())
  bind_frames(c(list(none), marks))
}

sparse_marks <- function(facts) {
  take_rows(facts$marks, which(facts$marks$mark != mark_reasons[["cycling"]]))
}

alarm_caveat <- paste(
  "An alarm marks a sustained change from this person's earlier days. It is a research result and",
  "no diagnosis: a holiday raises one too."
)

# The result of mobility_alarms() that `alarms` asks for, or NULL. `draws` may have none.
report_alarms <- function(alarms, draws) {
  if (is.data.frame(alarms)) {
    needed <- c(if (inherits(draws, "mobility_study")) "id", "date", "alarm", "since", "changed")
    check_daily(draws)
    return(check_columns(alarms, needed, "alarms"))
  }
  if (check_flag(alarms)) {
    tryCatch(quietly(mobility_alarms(draws)), mobimpute_error = function(error) NULL)
  }
}

# For each row of `x`, its alarm in words, or NA.
alarm_texts <- function(alarms, x) {
  raised <- take_rows(alarms, which(alarms[["alarm"]] %in% TRUE))
  if (!length(raised) || !nrow(raised)) {
    return(rep(NA_character_, nrow(x)))
  }
  if (is.null(x[["id"]])) {
    raised$id <- NULL
  }
  raised$date <- window_dates(raised)
  text <- paste0(
    "Alarm on ", format(raised$date), ", for a change since ", format(raised$since),
    ifelse(is.na(raised$changed), "", paste0(": ", raised$changed)), "."
  )
  plain_text(text)[match(window_keys(x), window_keys(raised))]
}

alarms_section <- function(facts, person) {
  texts <- facts$rows$alarm[facts$own_rows[[person]]]
  texts <- rev(texts[!is.na(texts)])
  if (length(texts)) {
    items <- html_tag("li", dated_text(facts, texts, rep(facts$people$id[person], length(texts))))
    html_section("Alarms", c(html_text(alarm_caveat, class = "aside"), html_block("ul", items)))
  }
}

# The day of each person's event, as a number, if `x` is a result of mobility_change().
event_days_of <- function(x, ids) {
  if (!inherits(x, "mobility_change") || !is.numeric(x[["day"]])) {
    return(rep(NA_real_, length(ids)))
  }
  (as.double(x$date) - x$day)[match(ids, row_ids(x))]
}

# A person's baseline of the measure in row `word` of the facts' words, in its unit, or NA.
baseline_of <- function(facts, person, word) {
  if (is.na(facts$people$event[person])) {
    return(NA_real_)
  }
  shown_values(facts, word, facts$own_rows[[person]][1], "_baseline")
}

# How mobility_recovery() judges by default.
recovery_rule <- function() {
  formals(mobility_recovery)[c("within", "days")]
}

# For each key measure that was compared, the time to recovery of each of `ids` in words. Time at
# home has none, since it can hardly exceed a high baseline by a fifth.
recovery_texts <- function(x, words, ids) {
  names <- words$name[words$key & paste0(words$name, "_change") %in% names(x)]
  names <- if (inherits(x, "mobility_change")) setdiff(names, "Hometime")
  sapply(names, simplify = FALSE, function(name) {
    found <- quietly(mobility_recovery(x, name))
    day <- unbroken(paste("day", found$days))
    texts <- ifelse(
      found$recovered, paste("Back at baseline on", day),
      paste("Not back by", day)
    )
    replace(texts, found$recovered & found$days == 0, "No fall at the event")[
      match(ids, row_ids(found))
    ]
  })
}

# The `last` valid rows after a person's event, and a `text` on what is compared.
event_comparison <- function(facts, person, valid) {
  event <- facts$people$event[person]
  rule <- recovery_rule()
  last <- utils::tail(valid[facts$rows$from[valid] >= event], rule$days)
  list(last = last, text = paste0(
    "The event was on ", format(.Date(event)), ". ",
    if (length(last)) {
      paste0(
        "The change is from the mean of the baseline before it to that of the last ",
        count_of(length(last), "valid day"), ". ",
        "A measure is back at baseline once its mean over ",
        rule$days, " days is within ", percent_of(rule$within), " of it, or better."
      )
    } else {
      "No day since then is valid."
    }
  ))
}
