# The tables of the report, as lines of HTML.

about_lines <- function(about) {
  c(
    if (!is.na(about$sampling)) {
      paste0(
        "Sampling: ", about$sampling, ". Observed movement to borrow from: ",
        count_of(round(about$mins_movement), "minute"), "."
      )
    },
    paste0(
      "Home: ", about$home_status,
      if (!is.na(about$home_night_share)) {
        paste0(", with ", percent_of(about$home_night_share), " of the nights seen")
      },
      "."
    )
  )
}

participants_section <- function(x, status) {
  count <- function(id) tabulate(match(id, status$id), nrow(status))
  days <- count(x$id)
  valid <- count(x$id[x[["valid"]] %||% FALSE])
  problem <- participant_problems(status, days, valid, window_noun(x))
  table <- Filter(length, list(
    Id = status$id, Status = status$status, Valid = paste(valid, "of", days),
    Sampling = status[["sampling"]], "Movement (min)" = round(as.double(status[["mins_movement"]])),
    Home = status[["home_status"]], Problem = as.character(problem)
  ))
  table <- take_rows(table, order(problem, valid / days))
  noted <- take_rows(status, order(problem, valid / days))
  noted <- take_rows(list(Id = noted$id, Notes = noted$notes), which(!is.na(noted$notes)))
  failed <- !is.na(status$reason)
  c(
    html_text(paste(sentence(status_line(status)), "Those with problems come first.")),
    html_table(table), html_text(sprintf("%s: %s", status$id[failed], status$reason[failed])),
    if (nrow(noted)) html_folded(paste("Notes on", count_of(nrow(noted), "participant")), noted)
  )
}

# Each participant's gravest problem, as a factor that sorts the gravest first.
participant_problems <- function(status, days, valid, noun) {
  home <- status[["home_status"]] %||% rep(NA, nrow(status))
  tests <- list(
    !status$status %in% c("done", "reused"), valid == 0, valid < days / 2,
    home %in% c("none", "unsure", "not visited"), !is.na(status$notes)
  )
  texts <- c(
    "not measured", paste("no valid", noun), paste0("most ", noun, "s not valid"), "home in doubt",
    "see the notes"
  )
  factor(texts[apply(do.call(cbind, tests), 1, match, x = TRUE)], texts)
}

exclusions_section <- function(x) {
  table <- as.data.frame(mobility_exclusions(x))
  table$who <- NULL
  names(table) <- capital(chartr("_", " ", names(table)))
  names(table)[2:3] <- paste(names(table)[2:3], "excluded")
  if (!per_participant(x)) {
    table <- table[!startsWith(table$Step, "People"), c(1, 3, 5)]
    table$Step[1] <- "In the trace"
  }
  html_table(table)
}

measures_section <- function(x) {
  names <- estimate_names(x)
  valid <- x[x$valid %in% TRUE, ]
  if (!nrow(valid) || !length(names)) {
    return(html_text("There is no valid window with intervals to summarise."))
  }
  rounded <- function(values) {
    replace(vapply(signif(values, 3), written_out, ""), is.na(values), "")
  }
  quartile <- function(share) {
    rounded(vapply(as.list(valid)[names], stats::quantile, 0, share, na.rm = TRUE))
  }
  width <- function(name) valid[[paste0(name, "_upper")]] - valid[[paste0(name, "_lower")]]
  table <- list(
    Measure = measure_label(names), "With a value" = unname(colSums(!is.na(valid[names]))),
    "Lower quartile" = quartile(0.25), Median = quartile(0.5), "Upper quartile" = quartile(0.75),
    "Median width of the interval" =
      rounded(vapply(lapply(names, width), stats::median, 0, na.rm = TRUE))
  )
  if (length(unique(valid[["id"]])) > 1) {
    reliability <- mobility_reliability(valid, names)
    needed <- paste0(capital(window_noun(x)), "s for a reliability of 0.8")
    table$ICC <- replace(sprintf("%.2f", reliability$icc), is.na(reliability$icc), "")
    table[[needed]] <- sub("Inf", "none enough", reliability$days_needed, fixed = TRUE)
  }
  c(
    html_text(paste0("Over the ", count_of(nrow(valid), paste("valid", window_noun(x))), ":")),
    html_table(new_frame(table))
  )
}

dropped_section <- function(dropped) {
  if (!NROW(dropped)) {
    return(html_text("Nothing was dropped."))
  }
  dropped$file <- basename(dropped$file)
  c(
    if (any(!is.na(dropped$n))) {
      html_text(paste0("Dropped or set aside: ", by_reason(dropped[!is.na(dropped$n), ]), "."))
    },
    html_table(dropped[order(-dropped$n, na.last = FALSE), ], most = 20)
  )
}

# Tables and positions are not shown: they may hold coordinates.
settings_table <- function(settings) {
  kernel <- isTRUE(settings[["method"]] %in% paper_kernels)
  unused <- c("notes", "note_table", "about", "rules", if (!kernel) c("scale", "df"))
  settings <- Filter(length, settings[setdiff(names(settings), unused)])
  value <- function(setting, name) {
    if (!is.atomic(setting) || name %in% c("home", "zones")) {
      return("given")
    }
    toString(format(setting, digits = 4, scientific = FALSE, justify = "none"))
  }
  values <- as.character(mapply(value, settings, names(settings)))
  new_frame(list(Setting = as.character(names(settings)), Value = values))
}
