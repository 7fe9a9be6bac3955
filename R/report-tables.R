# The tables of the report, as lines of HTML.

about_lines <- function(about) {
  c(
    if (!is.na(about$sampling)) {
      paste0(
        "Sampling: ", about$sampling, ". Observed movement available as donors: ",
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

exclusions_section <- function(x, min_days = 1) {
  table <- as.data.frame(mobility_exclusions(x, min_days))
  table <- with_headings(table[names(table) != "who"])
  names(table)[2:3] <- paste(names(table)[2:3], "excluded")
  if (!per_participant(x)) {
    table <- table[!startsWith(table$Step, "People"), c(1, 3, 5)]
    table$Step[1] <- "In the trace"
  }
  html_table(table)
}

# `x` in which the windows of those who have too few valid ones are not valid either.
analysed_rows <- function(x, min_days) {
  person <- x[["id"]] %||% character(nrow(x))
  x$valid <- x$valid & stats::ave(x$valid + 0, person, FUN = sum) >= min_days
  x
}

three_digits <- function(values) {
  replace(vapply(signif(values, 3), written_out, ""), is.na(values), "")
}

# The means over all valid windows, beside those without the windows that have long outages.
sensitivity_section <- function(x, min_days = 1) {
  names <- estimate_names(x)
  if (is.null(x[["mins_outage"]]) || !has_windows(x) || !length(names) || !any(x$valid %in% TRUE)) {
    return(NULL)
  }
  strict <- x <- with_valid(x)
  lost <- minutes_lost(x, outside = 0) / (60 * window_axis(x)$hours)
  strict$valid <- x$valid & lost <= 1 - strict_valid + 1e-9
  column <- function(x) {
    people <- mobility_summary(plain_frame(x), measures = names, min_days = min_days)
    means <- colMeans(as.matrix(people[people$valid, names, drop = FALSE]), na.rm = TRUE)
    c(sum(people$valid), sum(people[[count_names(x)[2]]][people$valid]), three_digits(means))
  }
  noun <- window_noun(x)
  c(
    html_text(paste0(
      "The mean of the participants' means. The strict rule leaves out each ", noun, " of which ",
      "over a third was in outages. It is biased if outages fall on unusual ", noun, "s; the ",
      "other relies on the imputation. Report both if they differ."
    )),
    html_table(new_frame(list(
      Measure = c("Participants", paste0(capital(noun), "s"), measure_label(names)),
      "All valid" = column(x), "Strict rule" = column(strict)
    )))
  )
}

measures_section <- function(x) {
  names <- estimate_names(x)
  valid <- x[x$valid %in% TRUE, ]
  if (!nrow(valid) || !length(names)) {
    return(html_text("There is no valid window with intervals to summarise."))
  }
  quartile <- function(share) {
    three_digits(vapply(as.list(valid)[names], stats::quantile, 0, share, na.rm = TRUE))
  }
  width <- function(name) valid[[paste0(name, "_upper")]] - valid[[paste0(name, "_lower")]]
  table <- list(
    Measure = measure_label(names), "With a value" = unname(colSums(!is.na(valid[names]))),
    "Lower quartile" = quartile(0.25), Median = quartile(0.5), "Upper quartile" = quartile(0.75),
    "Median width of the interval" =
      three_digits(vapply(lapply(names, width), stats::median, 0, na.rm = TRUE))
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
  dropped$file <- sub("^.*[/\\]", "", dropped$file)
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
