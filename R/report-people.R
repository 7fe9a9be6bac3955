# The sections of a study's report that a coordinator reads each morning.

attention_section <- function(x, calls, silent_days) {
  newest <- newest_fix(study_status(x))
  age <- floor((as.double(Sys.time()) - newest) / 86400)
  as_of <- if (is.na(newest)) {
    "No last fix is known, so silent phones cannot be found."
  } else {
    paste0("As of the newest fix in the study, at ", utc_text(newest, "%Y-%m-%d %H:%M UTC"), ".")
  }
  stale <- if (isTRUE(age >= silent_days)) {
    paste("That is", count_of(age, "day"), "ago: if the study is running, check the download.")
  }
  c(
    html_text(paste(c(as_of, stale), collapse = " ")),
    if (nrow(calls)) html_table(with_headings(calls)) else html_text("Nobody.")
  )
}

with_headings <- function(table) {
  stats::setNames(table, capital(chartr("_", " ", names(table))))
}

# People with the same note share a row, and what needs no action is folded away.
notes_section <- function(notes) {
  grouped <- function(notes) {
    same <- match(notes$note, notes$note)
    table <- take_rows(notes, unique(same))
    table$id <- vapply(split(notes$id, same), some_of, "", 10, USE.NAMES = FALSE)
    with_headings(table)
  }
  routine <- notes$severity == "info"
  c(
    if (all(routine)) html_text("None needs a look.") else html_table(grouped(notes[!routine, ])),
    if (any(routine)) {
      people <- count_of(length(unique(notes$id[routine])), "participant")
      html_folded(paste("For information, on", people), grouped(notes[routine, ]))
    }
  )
}

participants_section <- function(x, status, calls) {
  count <- function(id) tabulate(match(id, status$id), nrow(status))
  days <- count(x$id)
  valid <- count(x$id[x[["valid"]] %||% FALSE])
  notes <- mobility_notes(x)
  noted <- status$id %in% notes$id[notes$severity != "info"]
  problem <- participant_problems(status, days, valid, noted, window_noun(x))
  called <- calls$problem[match(status$id, calls$id)]
  known <- function(name, show) {
    if (!all(is.na(status[[name]]))) replace(show(status[[name]]), is.na(status[[name]]), NA)
  }
  table <- Filter(length, list(
    Id = status$id, Status = status$status, Valid = paste(valid, "of", days),
    "Last fix (UTC)" = known("last_fix", function(time) format(time, "%Y-%m-%d", tz = "UTC")),
    Sampling = status[["sampling"]], "Movement (min)" = known("mins_movement", round),
    "Noise (m)" = known("noise_metres", round),
    "Set aside" = known("share_set_aside", percent_of),
    Home = status[["home_status"]], Problem = ifelse(is.na(called), as.character(problem), called)
  ))
  table <- take_rows(table, order(is.na(called), problem, valid / days))
  failed <- !is.na(status$reason)
  c(
    html_text(paste(sentence(status_line(status)), "Those with problems come first.")),
    html_table(table), html_text(sprintf("%s: %s", status$id[failed], status$reason[failed]))
  )
}

# Each participant's gravest problem, as a factor that sorts the gravest first.
participant_problems <- function(status, days, valid, noted, noun) {
  home <- status[["home_status"]] %||% rep(NA, nrow(status))
  tests <- list(
    !status$status %in% c("done", "reused"), valid == 0, valid < days / 2,
    home %in% c("none", "unsure", "not visited"), noted
  )
  texts <- c(
    "not measured", paste("no valid", noun), paste0("most ", noun, "s not valid"), "home in doubt",
    "see the notes"
  )
  factor(texts[apply(do.call(cbind, tests), 1, match, x = TRUE)], texts)
}
