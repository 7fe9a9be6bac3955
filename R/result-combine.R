# What several results know together, once their rows are stacked. A plain data frame among the
# parts knows nothing, and nothing is assumed about its rows.

keep_combined <- function(out, parts) {
  telling <- vapply(parts, function(part) nrow(part) || !is.null(attr(part, "status")), NA)
  parts <- parts[telling | !any(telling)]
  first <- Find(function(part) length(own_classes(part)), parts)
  # Fixes of our class are not cleaned again, and others must be.
  if (is.null(first) || inherits(first, "gps_fixes") && !all(lengths(lapply(parts, own_classes)))) {
    return(forget_result(out))
  }
  keep_result(out, first, combine_knowledge(merge_alike(parts)))
}

# One entry for each origin: what is `known`, and the `ids` and `windows` of its rows.
merge_alike <- function(parts) {
  origins <- list()
  for (part in parts) {
    known <- knowledge(part)
    same <- function(origin) identical(origin$known, known)
    at <- Position(same, origins, nomatch = length(origins) + 1)
    before <- if (at <= length(origins)) origins[[at]]
    origins[[at]] <- list(
      known = known, ids = union(before$ids, as.character(unique(part[["id"]]))),
      windows = c(before$windows, if (!is.null(known[["draws"]])) window_keys(part))
    )
  }
  origins
}

combine_knowledge <- function(origins) {
  each <- function(name) lapply(origins, function(origin) origin$known[[name]])
  if (length(origins) == 1) {
    return(origins[[1]]$known)
  }
  origins <- with_absent_people(origins)
  known <- agreed(lapply(origins, `[[`, "known"))
  for (name in c("status", "dropped", "spread", "cycles", "cases", "notes")) {
    known[[name]] <- stack_tables(origins, each(name), name %in% c("status", "cycles"))
  }
  if (!is.null(known$status)) {
    known$status <- new_status(known$status)
  }
  known$draws <- combine_draws(origins, each("draws"))
  known$participant_settings <- combine_people(origins)
  known$settings <- combine_settings(each("settings"), known$participant_settings)
  known$path <- if (all(lengths(each("path")))) unique(unlist(each("path")))
  # The first trace's observed time and source stay, since the engine refuses events outside them.
  known$observed <- origins[[1]]$known[["observed"]]
  known$trace <- origins[[1]]$known[["trace"]]
  known
}

# Someone who has rows in no part, because they failed or were left out, goes with the last part
# that knows of them.
with_absent_people <- function(origins) {
  for (i in rev(seq_along(origins))) {
    absent <- setdiff(origins[[i]]$known$status$id, unlist(lapply(origins, `[[`, "ids")))
    origins[[i]]$ids <- c(origins[[i]]$ids, absent)
  }
  origins
}

# The entries that are identical in all of `lists`.
agreed <- function(lists) {
  first <- lists[[1]]
  same <- function(name) all(vapply(lists, function(x) identical(x[[name]], first[[name]]), NA))
  first[Filter(same, names(first))] %||% list()
}

# Each origin gives the rows of its own people, and those on its whole study, which have no id.
# `by_id` tables mean nothing without a column of ids.
stack_tables <- function(origins, tables, by_id = FALSE) {
  own_rows <- function(origin, table) {
    if (per_participant(table) && length(origin$ids)) {
      take_rows(table, which(table$id %in% c(origin$ids, NA)))
    } else if (!is.null(table) && length(origin$ids) == 1) {
      new_frame(c(list(id = rep(origin$ids, nrow(table))), table))
    } else if (!by_id) {
      table
    }
  }
  tables <- Filter(Negate(is.null), Map(own_rows, origins, tables))
  if (length(tables)) bind_frames(tables)
}

# Draws are found by id and window, so no two origins may share one.
combine_draws <- function(origins, tables) {
  if (anyDuplicated(unlist(lapply(origins, function(origin) unique(origin$windows))))) {
    return(NULL)
  }
  own_rows <- function(origin, table) {
    if (!is.null(table)) take_rows(table, which(window_keys(table) %in% origin$windows))
  }
  stack_tables(origins, Map(own_rows, origins, tables))
}

# Each participant's settings: those on which all the origins of their rows agree.
combine_people <- function(origins) {
  people <- do.call(c, lapply(origins, function(origin) {
    own <- origin$known[["participant_settings"]]
    sapply(origin$ids, simplify = FALSE, function(id) {
      if (is.null(own)) origin$known[["settings"]] else own[[id]]
    })
  }))
  if (any(lengths(people))) {
    lapply(split(people, factor(names(people), unique(names(people)))), combine_settings)
  }
}

# What the data decided, which may differ between people who were run alike.
data_facts <- c(
  "notes", "note_table", "about", "known_home", "min_gap", "min_step", "flight_width"
)

combine_settings <- function(settings, people = NULL) {
  if (!any(lengths(settings))) {
    return(NULL)
  }
  shared <- agreed(settings)
  mixed <- c(unlist(lapply(settings, names)), unlist(lapply(settings, `[[`, "mixed")))
  zones <- Filter(length, lapply(people, `[[`, "tz"))
  if (is.null(shared[["tz"]]) && length(zones) && all(lengths(settings))) {
    shared$tz <- setting_table(zones, "tz")
  }
  mixed <- setdiff(mixed, c(names(shared), data_facts, "mixed"))
  shared$mixed <- if (length(mixed)) sort(mixed, method = "radix")
  withhold_positions(shared)
}

# The settings with which the rows of `id` were made, or NULL if they are not known.
settings_of <- function(x, id = NULL) {
  people <- attr(x, "participant_settings", exact = TRUE)
  if (is.null(people) || is.null(id)) attr(x, "settings", exact = TRUE) else people[[id]]
}
