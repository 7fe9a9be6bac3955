# Who is in a study, with or without GPS data.

# Those who have no fixes in `inputs`, but a folder beside the others', a period or a time zone.
# Tables that reach beyond this `path` do not take away what the store has from another.
enrolled_without_gps <- function(inputs, path, given, settings, saved) {
  tables <- Filter(per_participant, list(given[["tz"]], settings[["periods"]]))
  listed <- c(names(given[["tz"]])[is.character(given[["tz"]])], unlist(lapply(tables, listed_ids)))
  path <- if (is.character(path)) normalizePath(path, "/")
  if (is.null(path) || !setequal(path, saved$path)) {
    listed <- setdiff(listed, saved$participants$id)
  }
  setdiff(c(listed, if (!is.null(path)) folders_without_gps(inputs, path)), names(inputs))
}

listed_ids <- function(table) {
  as_ids(table[["id"]], "id")
}

# A folder beside the participants' is a participant's too if it holds a stream of data, or if its
# name has the form of theirs. One named `docs` or `results` does neither.
folders_without_gps <- function(inputs, path) {
  own <- participant_folders(inputs, path)
  form <- function(names) gsub("[0-9]", "0", names)
  forms <- form(c(names(inputs), sub(".*/", "", own)))
  found <- bind_frames(lapply(unique(sub("/[^/]*$", "", own)), function(at) {
    below <- folders_below(at, path)
    name <- sub("/.*", "", below)
    streams <- sub("^[^/]*/?", "", below)
    below_it <- startsWith(own, paste0(at, "/"))
    taken <- name %in% sub("/.*", "", substring(own[below_it], nchar(at) + 2))
    name <- unique(name[(tolower(streams) %in% data_streams | form(name) %in% forms) & !taken])
    new_frame(list(name = name, site = rep(sub(".*/", "", at), length(name))))
  }))
  # As with those who have data, one name at two sites is two people. In two downloads it is one.
  name <- as.character(found[["name"]])
  others <- c(sub(".*/", "", own), name[duplicated(name)])
  at_site <- grepl("^(site|cent(er|re)|clinic|cohort|arm|group)", tolower(found[["site"]]))
  shared <- name %in% others & (at_site | any(grepl("/", names(inputs), fixed = TRUE)))
  ifelse(shared, paste0(found[["site"]], "/", name), name)[shared | !name %in% sub(".*/", "", own)]
}

data_streams <- c(
  "gps", "location", "accelerometer", "gyro", "identifiers", "power_state", "survey_answers",
  "survey_timings", "calls", "texts", "wifi", "bluetooth", "app_log", "reachability"
)

# Each participant's own folder, if they have one: that of their id, or else the one above `gps`,
# or else the outermost below `path` that is nobody else's.
participant_folders <- function(inputs, path) {
  firsts <- vapply(inputs, function(input) chartr("\\", "/", input_files(input)[1]), "")
  parts <- lapply(strsplit(firsts, "/", fixed = TRUE), utils::head, -1)
  above <- lapply(parts, function(own) {
    vapply(seq_along(own), function(depth) paste(own[seq_len(depth)], collapse = "/"), "")
  })
  every <- unlist(above, use.names = FALSE)
  common <- c(every[duplicated(every)], valid_text(path))
  folder <- function(id, own, above) {
    inside <- seq_along(own) > max(which(above %in% common), 0)
    depth <- c(
      rev(which(own == sub(".*/", "", id))), which(inside & tolower(c(own[-1], "")) == "gps"),
      which(inside)
    )
    above[utils::head(depth, 1)]
  }
  as.character(unlist(Map(folder, names(inputs), parts, above)))
}

# The folders one and two levels below `parent`, which may lie in a zip file among `path`.
folders_below <- function(parent, path) {
  root <- Find(function(root) startsWith(paste0(parent, "/"), paste0(valid_text(root), "/")), path)
  if (is.null(root)) {
    return(character())
  }
  rest <- substring(parent, nchar(valid_text(root)) + 2)
  if (dir.exists(root)) {
    folder <- if (nzchar(rest)) file.path(root, rest) else root
    first <- list.dirs(folder, full.names = FALSE, recursive = FALSE)
    second <- lapply(first, function(name) {
      file.path(name, list.dirs(file.path(folder, name), full.names = FALSE, recursive = FALSE))
    })
    return(valid_text(c(first, unlist(second))))
  }
  members <- valid_text(as.character(or_null(utils::unzip(root, list = TRUE))$Name))
  prefix <- if (nzchar(rest)) paste0(rest, "/") else ""
  members <- substring(members[startsWith(members, prefix)], nchar(prefix) + 1)
  unique(sub("^([^/]+(/[^/]+)?)/.*", "\\1", grep("/", members, value = TRUE)))
}

# Someone with windows but no fixes is in the study too, so that their absence is reported.
study_ids <- function(found, id, settings) {
  if (is.null(id)) {
    id <- c(found, if (per_participant(settings[["by"]])) settings$by[["id"]])
  } else if (!is.atomic(id) || !length(id)) {
    fail("`id` must be strings, not ", shown(id), ".")
  }
  sort(unique(as_ids(id, "id")), method = "radix")
}

report_strangers <- function(given, known) {
  for (name in c("home", "zones", "sampling", "breaks")) {
    listed <- if (per_participant(given[[name]])) listed_ids(given[[name]])
    strangers <- setdiff(listed, known)
    if (length(strangers)) {
      warn(
        "`", name, "$id` names people who have no GPS data here: ", some_of(strangers), ".",
        did_you_mean(strangers, setdiff(known, listed))
      )
    }
  }
}
