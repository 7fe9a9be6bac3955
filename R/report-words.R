# The report's readers do not know R. These give measures and notes in their words and units.

# What a clinician sees first, in this order.
key_measures <- c(
  "Hometime", "TimeOutOfHome", "DistTravelled", "MaxHomeDist", "Destinations", "SigLocsVisited"
)

# A value in the first unit is divided by this to give the second.
unit_divisors <- c(
  "min h" = 60, "m km" = 1000, "s min" = 60, "0 to 1 %" = 0.01, "m/s km/h" = 1 / 3.6,
  "square m square km" = 1e6
)

# For each measure: its `name`, `label`, `definition`, the `unit` that is shown, the `divisor` that
# gives it, a `heading` of label and unit, and whether it is a `key` measure. Those come first.
measure_words <- function(names, zones = NULL) {
  total <- without_per_day(names)
  known <- rbind(
    utils::read.csv(report_path("measures.csv")), zone_words(total, zones), exposure_words(total)
  )
  words <- take_rows(known, match(total, known$name))
  own <- mobility_dictionary(total)
  words[is.na(words$name), -1] <- own[is.na(words$name), c("name", "unit", "definition")]
  words[is.na(words)] <- ""
  words$name <- names
  words$label <- paste0(words$label, ifelse(names == total, "", " a day"))
  words$divisor <- unname(unit_divisors[paste(own$unit, words$unit)])
  words$divisor[is.na(words$divisor)] <- 1
  unit <- sprintf(" (%s)", sub("^h$", "hours", words$unit))
  words$heading <- paste0(words$label, replace(unit, words$unit %in% c("", "clock"), ""))
  in_zones <- total[startsWith(total, "TimeIn_")]
  key <- setdiff(key_measures, if ("Destinations" %in% total) "SigLocsVisited")
  key <- intersect(c(key, if (is_rings(zones) || length(in_zones) <= 3) in_zones), total)
  rank <- match(total, if (length(key)) key else utils::head(total, 4))
  words$key <- !is.na(rank)
  take_rows(words, order(rank))
}

zone_words <- function(names, zones) {
  names <- unique(grep("^TimeIn_.", names, value = TRUE))
  zone <- sub("^TimeIn_", "", names)
  label <- sprintf("Time in %s", zone)
  definition <- sprintf("Time inside the zone \"%s\", moving or not.", zone)
  if (is_rings(zones)) {
    km <- paste(vapply(c(zones) / 1000, written_out, ""), "km")
    reach <- c(paste("within", km[1]), sprintf("%s to %s", km[-length(km)], km[-1]))
    reach <- c(reach, paste("over", km[length(km)]))[match(zone, c(names(zones), "beyond"))]
    label[zone == "beyond"] <- "Time further away"
    definition <- sprintf("Time out of home, %s from it.", sub("^within", "up to", reach))
  }
  data.frame(name = names, label, unit = rep("h", length(names)), definition)
}

# Numbers as inst/report/data.js writes them. `values` are in the `unit` already.
amount_text <- function(values, unit = "") {
  text <- vapply(round_shown(values, unit), written_out, "", USE.NAMES = FALSE)
  text <- switch(unit,
    clock = sprintf("%02.0f:%02.0f", round(60 * values) %/% 60 %% 24, round(60 * values) %% 60),
    "%" = paste0(text, "%"), trimws(paste(text, unit))
  )
  replace(text, is.na(values), "")
}

round_shown <- function(values, unit) {
  digits <- 2 - (unit != "clock") * ((abs(values) >= 1) + (abs(values) >= 100))
  round(values * 10^digits) / 10^digits
}

# "24 h", "5 min", "10 s".
duration_text <- function(seconds) {
  unit <- c(s = 1, min = 60, h = 3600)
  unit <- unit[max(1, which(seconds %% unit == 0))]
  paste(written_out(signif(seconds / unit, 4)), names(unit))
}

# Text that stays on one line.
unbroken <- function(text) {
  gsub(" ", "\u00a0", text, fixed = TRUE)
}

# "a, b and c".
listed <- function(items) {
  last <- length(items)
  if (last > 1) paste(toString(items[-last]), "and", items[last]) else items
}

uncapital <- function(text) {
  paste0(tolower(substr(text, 1, 1)), substring(text, 2))
}

# Messages without what only a user of R can use. A sentence that has code is advice, and is left
# out, unless it is the first, which says what happened.
plain_text <- function(text, files = character()) {
  words <- utils::read.csv(report_path("measures.csv"))
  plain <- function(text) {
    sentences <- strsplit(text, "(?<=[.?])\\s+(?=[A-Z`]|[a-z_]+[(][)])", perl = TRUE)[[1]]
    advice <- grepl("`|[a-z][(][)]", sentences) & seq_along(sentences) > 1
    text <- paste(sentences[!advice], collapse = " ")
    text <- gsub("[;,] [^;,.]*[a-z][(][)][^.]*| [(]see `[^)]*[)]", "", text)
    for (name in names(argument_words)) {
      text <- gsub(sprintf("`%s`", name), argument_words[[name]], text, fixed = TRUE)
    }
    for (row in which(vapply(words$name, grepl, NA, text, fixed = TRUE))) {
      text <- gsub(sprintf("\\b%s\\b", words$name[row]), uncapital(words$label[row]), text)
    }
    capital(gsub("`", "", gsub("\\b(is|are) NA\\b", "\\1 missing", text), fixed = TRUE))
  }
  text <- without_paths(valid_text(text), files)
  distinct <- unique(text)
  vapply(distinct, plain, "", USE.NAMES = FALSE)[match(text, distinct)]
}

argument_words <- c(
  tz = "the table of time zones", by = "the table of windows", max_gap = "the longest gap to fill",
  accuracy_limit = "the limit", past_only = "the rule of using only the past",
  events = "the table of events", x = "the result", breaks = "dates that no donor day may cross"
)

# A path tells of the machine, and often of a person, so only a file's name is shown. `files` are
# paths that may be relative. A cause may quote a file's line, so what could be a coordinate goes.
without_paths <- function(text, files = character()) {
  files <- unique(valid_text(files))
  for (file in files[files != file_name(files)]) {
    text <- gsub(file, file_name(file), text, fixed = TRUE)
  }
  root <- "(?:~?/|[A-Za-z]:[/\\\\]|\\\\\\\\)"
  text <- gsub(sprintf("\"%s[^\"]*[/\\\\]", root), "\"", text, perl = TRUE)
  text <- gsub(sprintf("(?<![^\\s(])%s[^\\s\"]*[/\\\\]", root), "", text, perl = TRUE)
  gsub("-?[0-9]{1,3}[.][0-9]{4,}", "...", text)
}

file_name <- function(paths) {
  sub("^.*[/\\\\](?=.)", "", valid_text(paths), perl = TRUE)
}
