#' De-identify a result for sharing
#'
#' Gives the table alone, without coordinates, paths or file names, and on request with recoded ids
#' and shifted dates. A message names the columns that were removed.
#'
#' Removed are: all attributes, which may hold ids, dates and paths; columns of coordinates and
#' geometry; and text that may quote a path, a date or a place, such as `file`, `notes` and a
#' status's `reason`. With `recode_ids`, so are `seed` and `who`, which would give the ids away.
#'
#' Columns of [exposures] are removed too, since whoever has the map can look up the addresses that
#' have a value. `exposure_digits` keeps them rounded. A long series of a field that changes in
#' time may still point to a district and to the true dates.
#'
#' Dates are shifted back by 1 to 52 whole weeks, the same for all of one participant's rows. So
#' weekdays and the time between days are kept, and seasons are not. Times become the clock time
#' that was shown, labelled as UTC.
#'
#' This removes direct identifiers, and is no proof of anonymity. Someone who knows a participant
#' may recognise a long journey, and monthly windows or a day of 23 hours hint at the true date.
#' Look at the names of your zones, and at columns that you added.
#'
#' @param x A data frame: any result of this package, such as that of [mobility_study()],
#'   [study_draws()], [study_status()], [mobility_summary()] or [join_mobility()].
#' @param recode_ids Flag: whether to replace each id by a pseudonym, and sort the rows by it.
#' @param shift_dates Flag: whether to shift each participant's dates and times.
#' @param key A string that you keep secret, of at least 16 characters. Tables made with one key
#'   have the same pseudonyms and shifts, and so can still be joined. `NULL` takes a key that is
#'   then forgotten.
#' @param exposure_digits A whole number of significant digits to which exposures are rounded, or
#'   `NULL` to remove them.
#' @return A plain data frame.
#' @family results
#' @concept privacy
#' @concept anonymisation
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 2, days = 2, seed = 1)
#' study <- mobility_study(folder, "America/New_York", draws = 5, seed = 1)
#' mobility_deidentify(study, recode_ids = TRUE, shift_dates = TRUE)[1:4]
#' @export
mobility_deidentify <- function(x, recode_ids = FALSE, shift_dates = FALSE, key = NULL,
                                exposure_digits = NULL) {
  x <- if (inherits(x, "mobility_features")) as.data.frame(x) else check_columns(x, character())
  check_flag(recode_ids)
  check_flag(shift_dates)
  if (!is.null(key) && nchar(check_string(key), "bytes") < 16) {
    fail("`key` must have at least 16 characters, or it could be guessed.")
  }
  key <- key %||% unguessable()
  removed <- identifying_columns(x, recode_ids)
  exposed <- is_exposure_column(names(x)) & vapply(x, is.numeric, NA)
  if (is.null(exposure_digits)) {
    removed <- removed | exposed
  } else {
    digits <- check_number(exposure_digits, min = 1, max = 15, whole = TRUE)
    x[exposed] <- lapply(unclass(x)[exposed], signif, digits)
  }
  if (any(removed)) {
    inform("Removed ", toString(paste0("`", names(x)[removed], "`")), ".")
  }
  people <- as.character(x[["id"]] %||% character(nrow(x)))
  digest <- function(purpose) {
    ids <- unique(people)
    cli::hash_sha256(valid_text(sprintf("%s\r%s\r%s", purpose, key, ids)))[match(people, ids)]
  }
  columns <- lapply(unclass(x)[!removed], function(column) {
    if (is.factor(column)) droplevels(unname(column)) else unname(column)
  })
  if (shift_dates) {
    weeks <- 1 + strtoi(substr(digest("shift"), 1, 7), 16L) %% 52
    columns <- shift_exported_dates(lapply(columns, shift_back, days = 7 * weeks), 7 * weeks)
  }
  if (!recode_ids || is.null(columns[["id"]])) {
    return(take_rows(columns, seq_len(nrow(x))))
  }
  columns$id <- replace(sprintf("P%s", substr(digest("id"), 1, 12)), is.na(people), NA)
  take_rows(columns, order(columns$id, method = "radix"))
}

identifying_columns <- function(x, recode_ids) {
  names <- names(x)
  side <- sub("^(end|start|home|work)[_.]?", "", names, ignore.case = TRUE)
  path <- function(column) {
    text <- if (is.character(column) || is.factor(column)) valid_text(as.character(column))
    any(grepl("^(~?/|[A-Za-z]:[/\\]|\\\\\\\\)|[.](csv|json|gpx|kml|zip|xlsx|txt|gz|zst)$", text))
  }
  # Of dropped fixes, `reason` may quote a file. Of a status, it may quote anything.
  quoting <- c("file", "path", "notes", "note", "reason", "detail")
  has_role(side, "latitude") | has_role(side, "longitude") | vapply(x, is.list, NA) |
    vapply(x, path, NA) & names != "id" | names %in% c(quoting, if (recode_ids) c("seed", "who"))
}

shift_back <- function(column, days) {
  written <- is.character(column) && any(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}", column))
  if (inherits(column, "Date")) {
    column - days
  } else if (inherits(column, "POSIXct")) {
    time <- as.double(column)
    .POSIXct(time + utc_offset(floor(time), c(attr(column, "tzone"), "")[1]) - 86400 * days, "UTC")
  } else if (written) {
    # As from a CSV file.
    date <- as.Date(substr(column, 1, 10), "%Y-%m-%d")
    ifelse(is.na(date), column, paste0(format(date - days), substring(column, 11)))
  } else {
    column
  }
}
