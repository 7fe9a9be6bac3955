# A store remembers its settings: a run changes only those that it names.

# The settings of a run. An entry of `given` that is NULL goes back to its default.
run_settings <- function(given, seed, saved) {
  kept <- saved$settings[setdiff(names(saved$settings), c(names(given), "seed"))]
  settings <- study_settings(c(given, kept))
  settings$seed <- check_seed(seed %||% saved$settings$seed)
  settings
}

setting_defaults <- function() {
  c(list(valid = default_valid, level = 0.95), stage_defaults())
}

# Whether the saved participants `ids` keep each setting: a logical matrix with a column for each.
unchanged_settings <- function(saved, settings, ids) {
  names <- union(names(saved$settings), names(settings))
  defaults <- setting_defaults()
  same <- function(old, new) {
    value <- function(own, name) own[[name]] %||% defaults[[name]]
    vapply(names, function(name) identical(value(old, name), value(new, name)), NA)
  }
  each <- Map(same, own_settings(saved$settings, ids), own_settings(settings, ids))
  matrix(as.logical(unlist(each)), length(ids), length(names), TRUE, list(ids, names))
}

report_changes <- function(saved, settings, ids) {
  ids <- intersect(ids, saved$participants$id)
  same <- unchanged_settings(saved, settings, ids)
  # Tables and positions are not shown: a log should not hold an address.
  value <- function(setting) {
    if (is.null(setting)) "the default" else if (is_plain_setting(setting)) toString(setting)
  }
  change <- function(name) {
    ends <- c(value(saved$settings[[name]]), value(settings[[name]]))
    paste0(
      "`", name, "`", if (length(ends) == 2) paste(" from", ends[1], "to", ends[2]),
      if (name %in% personal_settings) paste(" for", some_of(ids[!same[, name]]))
    )
  }
  changed <- colnames(same)[colSums(!same) > 0]
  if (length(changed)) {
    inform(
      "This run changes the saved settings: ", paste(lapply(changed, change), collapse = "; "), "."
    )
  }
}

is_plain_setting <- function(setting) {
  is.atomic(setting) && is.null(names(setting))
}
