# The options of the command line.

command_options <- matrix(ncol = 3, byrow = TRUE, c(
  "tz", "ZONE", "a time zone, or a CSV file of id, tz and optionally from (YYYY-MM-DD)",
  "out", "FOLDER", "where the tables and the saved results go",
  "report", "FILE", "an HTML report to write on everyone in FOLDER",
  "id", "IDS", "only these participants, separated by commas",
  "by", "WINDOW", "day (the default), hour, half, week or month",
  "day-start", "N", "the hour at which days begin",
  "measures", "NAMES", "all, or names separated by commas; see ?measures",
  "valid", "RULE", "filled (the default), or the minimum proportion of a window that is not lost",
  "method", "NAME", "the imputation method; see ?mobility_measures",
  "draws", "N", "the number of imputations",
  "level", "N", "the level of the intervals, such as 0.95",
  "max-gap", "N", "the longest gap to fill, in seconds",
  "sampling", "KIND", "how the phones sample, or a CSV file of id and sampling",
  "stay-odds", "N", "multiplies the odds of having stayed put in an outage",
  "max-bounce", "N", "how long a false position tends to last, in seconds; see ?mobility_trace",
  "seed", "N", "the seed; by default the one saved in FOLDER, or a new one",
  "workers", "N", "participants to run at once",
  "threads", "N", "threads for each worker",
  "home", "FILE", "a CSV file of id, latitude, longitude and optionally from; or one",
  "zones", "FILE", "a CSV file of name, latitude, longitude, radius and optionally id",
  "exposures", "RASTERS", "rasters to average along the path, as no2=a.tif,green=b.tif",
  "export", "TOOL", "forest or rapids: write that tool's tables too, in FOLDER/TOOL",
  "periods", "FILE", "a CSV file of id, first and last: each participant's study period",
  "breaks", "FILE", "a CSV file of id and date: changes that no donor day crosses",
  "past-only", "", "let no later data change a window's row; --past-only=no undoes it",
  "keep-draws", "", "save each draw's measures too, for study_draws()",
  "min-days", "N", "the valid days that a participant needs, in the report",
  "silent-days", "N", "the days without a fix after which the report asks for a call",
  "no-maps", "", "leave all routes and positions out of the report"
))
colnames(command_options) <- c("name", "value", "help")

command_help <- function() {
  flags <- paste0("--", command_options[, "name"], " ", command_options[, "value"])
  c(
    "Usage: mobimpute INPUT --tz ZONE --out FOLDER [options]", "",
    "Writes the mobility measures of every participant in INPUT: a study's folder",
    "or zip file, or a table of fixes with an id column.", "",
    sprintf(
      "  %-17s %s", c(flags, "--version", "--help"),
      c(command_options[, "help"], "show the version", "show this text")
    ), "",
    "FOLDER remembers the settings, so later runs need only those that change. The",
    "value default resets one.", "",
    "Exit status: 0 if all went well, 1 if the study could not be run, 2 if any",
    "participant failed."
  )
}

# A list of `path` and the options, as `--name value` or `--name=value`, under their names in R.
parse_command <- function(args) {
  switches <- paste0("--", command_options[command_options[, "value"] == "", "name"])
  split_at_equals <- function(arg) {
    arg <- if (arg %in% switches) paste0(arg, "=yes") else arg
    if (grepl("^--[^=]+=", arg)) c(sub("=.*", "", arg), sub("^[^=]+=", "", arg)) else arg
  }
  args <- unlist(lapply(args, split_at_equals))
  given <- list()
  while (length(args)) {
    flagged <- startsWith(args[1], "--")
    entry <- if (flagged) command_option(args[1], args[2]) else list(path = args[1])
    if (names(entry) %in% names(given)) {
      fail("Give only one ", if (flagged) args[1] else "INPUT", ". See --help.")
    }
    given <- c(given, entry)
    args <- args[-seq_len(1 + flagged)]
  }
  needed <- c(path = "INPUT", tz = "--tz", out = "--out")
  remembered <- if (any(file.exists(file.path(given[["out"]], "study.rds")))) "tz"
  absent <- needed[!names(needed) %in% c(names(given), remembered)]
  if (length(absent)) {
    fail("Missing ", toString(absent), ". See --help.")
  }
  given
}

command_option <- function(flag, value) {
  row <- match(substring(flag, 3), command_options[, "name"])
  if (is.na(row)) {
    flags <- paste0("--", c(command_options[, "name"], "version", "help"))
    fail("There is no option ", flag, ".", did_you_mean(flag, flags, ""), " See --help.")
  }
  if (is.na(value) || startsWith(value, "--")) {
    fail(flag, " needs a value.")
  }
  name <- chartr("-", "_", command_options[row, "name"])
  kind <- command_options[row, "value"]
  unsaved <- c("out", "report", "export", "id", "keep_draws", "no_maps")
  reset <- value == "default" && !name %in% unsaved
  stats::setNames(list(if (!reset) option_value(value, kind, flag)), name)
}

named_files <- function(pairs, flag) {
  if (!length(pairs) || !all(grepl("^[^=]+=.", pairs))) {
    fail(flag, " needs a name for each file, as in no2=no2.tif.")
  }
  stats::setNames(sub("^[^=]+=", "", pairs), sub("=.*", "", pairs))
}

option_value <- function(value, kind, flag) {
  number <- suppressWarnings(as.double(value))
  if (kind == "") {
    check_choice(value, c("yes", "no"), flag) == "yes"
  } else if (kind %in% c("IDS", "NAMES")) {
    trimws(strsplit(valid_text(value), ",", fixed = TRUE)[[1]])
  } else if (kind == "RASTERS") {
    named_files(option_value(value, "NAMES", flag), flag)
  } else if (kind == "N" || kind == "RULE" && value != default_valid) {
    if (is.na(number)) fail(flag, " needs a number, not ", shown(value), ".") else number
  } else {
    value
  }
}
