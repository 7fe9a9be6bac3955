# The settings of a study, and each participant's share of them.

personal_settings <- c("tz", "by", "home", "zones", "sampling", "periods", "breaks")

per_participant <- function(setting) {
  is.data.frame(setting) && "id" %in% names(setting)
}

check_study_options <- function(options) {
  if (length(options) != sum(nzchar(unique(names(options))))) {
    fail("Arguments after `tz` must be named, each once, as in `by = \"hour\"`.")
  }
  if ("one_person" %in% names(options)) {
    fail(
      "`one_person` has no use in a study. To ignore a column of ids, give `columns = c(id = NA)`."
    )
  }
  options
}

# Arguments for mobility_measures(), sorted by name, with `keep_draws` and `periods`.
study_settings <- function(options) {
  # 100L and 100 are the same setting.
  settings <- lapply(options, function(x) if (is.integer(x) && !is.object(x)) x + 0 else x)
  settings <- Filter(Negate(is.null), settings)
  settings$tz <- check_study_tz(settings[["tz"]])
  settings$keep_draws <- settings[["keep_draws"]] %||% FALSE
  settings$periods <- check_periods(settings[["periods"]])
  settings$exposures <- check_exposures(settings[["exposures"]])
  settings$breaks <- check_study_breaks(settings[["breaks"]])
  settings$sampling <- check_study_sampling(settings[["sampling"]])
  for (name in personal_settings) {
    if (per_participant(settings[[name]])) {
      settings[[name]][["id"]] <- as_ids(settings[[name]][["id"]], name)
    }
  }
  settings <- settings[order(names(settings), method = "radix")]
  rehearse(settings)
  settings
}

# A zone or zone table for everyone, or a data frame with `id`.
check_study_tz <- function(tz) {
  if (missing(tz)) {
    check_tz(NULL)
  }
  if (is.character(tz) && !is.null(names(tz))) {
    tz <- new_frame(list(id = names(tz), tz = unname(tz)))
  }
  if (!per_participant(tz)) {
    if (is.character(tz) && length(tz) > 1) {
      fail(
        "Several zones in `tz` must be named by id, as in c(ann = \"UTC\", bo = \"Asia/Tokyo\")."
      )
    }
    return(check_tz(tz))
  }
  check_columns(tz, "tz")
  tz[["id"]] <- as_ids(tz[["id"]], "tz")
  tz[["tz"]] <- as.character(tz[["tz"]])
  tz <- take_rows(tz[intersect(c("id", "from", "tz"), names(tz))], seq_len(nrow(tz)))
  tz <- unique(tz)
  # Someone's first zone needs no date.
  if (inherits(tz[["from"]], c("Date", "POSIXct"))) {
    tz$from[is.na(tz$from) & tz$id %in% tz$id[duplicated(tz$id)]] <- .Date(0)
  }
  if (is.null(tz[["from"]]) && anyDuplicated(tz$id)) {
    fail("`tz` needs a column `from`: it has several zones for ", tz$id[anyDuplicated(tz$id)], ".")
  }
  tz
}

# One kind for everyone, or a data frame of `id` and `sampling`.
check_study_sampling <- function(sampling) {
  if (is.character(sampling) && !is.null(names(sampling))) {
    sampling <- new_frame(list(id = names(sampling), sampling = unname(sampling)))
  }
  if (!is.data.frame(sampling)) {
    return(sampling)
  }
  check_columns(sampling, c("id", "sampling"))
  table <- unique(new_frame(list(
    id = as_ids(sampling$id, "sampling"), sampling = as.character(sampling$sampling)
  )))
  if (anyDuplicated(table$id)) {
    fail("`sampling` has several kinds for ", table$id[anyDuplicated(table$id)], ".")
  }
  table
}

# Dates for everyone, or a data frame of `id` and `date`.
check_study_breaks <- function(breaks) {
  if (!is.data.frame(breaks)) {
    return(breaks)
  }
  breaks$date <- check_dates(check_columns(breaks, "date")$date, "breaks$date")
  if (per_participant(breaks)) breaks else breaks$date
}

# A mistaken argument should stop the study at once, not fail each participant in turn. So the
# shared settings are tried on an invented hour at one place.
rehearse <- function(settings) {
  settings$tz <- "UTC"
  settings$seed <- 1
  settings$columns <- settings$periods <- settings$exposures <- NULL
  if (is.data.frame(settings[["by"]])) {
    settings$by <- utils::head(settings$by[names(settings$by) != "id"], 1)
  }
  fixes <- simulate_gps(1, seed = 1, interval = 60, noise = 0, activity = 0)[1:60, ]
  fixes$accuracy <- NA_real_
  shared <- Filter(Negate(per_participant), settings)
  suppressWarnings(suppressMessages(measure_participant(list(x = fixes), shared, threads = 1)))
}

# A list of settings for each of `ids`.
own_settings <- function(settings, ids) {
  personal <- intersect(personal_settings, names(Filter(per_participant, settings)))
  shares <- lapply(settings[personal], split_by_id, ids)
  lapply(seq_along(ids), function(i) {
    for (name in personal) {
      rows <- shares[[name]][[i]]
      settings[[name]] <- switch(name,
        tz = own_zone(rows),
        by = rows,
        breaks = if (nrow(rows)) sort(unique(rows$date)),
        sampling = if (nrow(rows) && !is.na(rows$sampling)) rows$sampling,
        if (nrow(rows)) rows
      )
    }
    settings
  })
}

# The rows of each of `ids`, without the id and without a trace of the other rows.
split_by_id <- function(table, ids) {
  rows <- split(seq_len(nrow(table)), factor(table[["id"]], ids))
  table[["id"]] <- NULL
  lapply(rows, function(own) `row.names<-`(table[own, , drop = FALSE], NULL))
}

own_zone <- function(rows) {
  rows <- rows[!is.na(rows$tz), , drop = FALSE]
  if (nrow(rows) > 1) rows else if (nrow(rows) == 1) rows$tz
}

# The other way: one table with `id`, from the setting `name` of each participant.
setting_table <- function(values, name) {
  as_rows <- function(value) {
    if (identical(value, "one")) {
      fail("`home = \"one\"` cannot stand beside other people's given homes. Run everyone.")
    }
    if (is.character(value) || inherits(value, "Date")) {
      value <- stats::setNames(list(value), if (name == "breaks") "date" else name)
    }
    if (!is.null(value)) new_frame(as.list(value))
  }
  stack_frames(lapply(values, as_rows), names(values))
}
