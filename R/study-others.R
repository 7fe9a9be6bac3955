# A run of some participants leaves the others in the saved study, which stays one study: of one
# version, and of one set of shared settings.

# What the store is to hold after a run of `ids`: its `settings` and `path`, the rows of
# `participants` that are `kept` as they are, and the ids to measure `again`.
plan_store <- function(saved, ids, found, settings, path, everyone) {
  path <- if (is.character(path)) normalizePath(path, "/")
  plan <- list(settings = settings, path = path)
  others <- setdiff(saved$participants$id, ids)
  if (!length(others)) {
    return(plan)
  }
  if (everyone && !is.null(path) && setequal(path, saved$path)) {
    inform("No longer in `path`, and so left out of the saved tables: ", some_of(others), ".")
    return(plan)
  }
  plan$settings <- merge_settings(saved$settings, others, settings, ids)
  plan$path <- merge_paths(saved$path, path)
  if (identical(saved$version, package_release())) {
    plan$kept <- take_rows(saved$participants, match(others, saved$participants$id))
    if (everyone) {
      inform("Not in `path`, but kept in the saved tables: ", some_of(others), ".")
    }
    return(plan)
  }
  absent <- setdiff(saved$participants$id[saved$participants$status == "done"], c(found, ids))
  if (length(absent)) {
    fail(
      "`output` holds results of mobimpute ", saved$version, ", which cannot be mixed with new ",
      "ones, and `path` lacks ", some_of(absent), ". Give the whole study, or another `output`."
    )
  }
  inform(
    "`output` holds results of mobimpute ", saved$version, ", so its ",
    count_of(length(others), "other participant"), " will be measured again too."
  )
  c(plan, list(again = others))
}

# Settings that give `others` what they had, and `ids` what is asked now.
merge_settings <- function(old, others, new, ids) {
  names <- union(names(old), names(new))
  defaults <- setting_defaults()
  differs <- function(name) {
    !identical(old[[name]] %||% defaults[[name]], new[[name]] %||% defaults[[name]])
  }
  changed <- Filter(differs, names)
  own <- function(settings, who, name) {
    stats::setNames(lapply(own_settings(settings, who), `[[`, name), who)
  }
  for (name in intersect(changed, personal_settings)) {
    had <- own(old, others, name)
    if (identical(had, own(new, others, name))) {
      changed <- setdiff(changed, name)
    } else if (is_personal(old[[name]], name) && is_personal(new[[name]], name)) {
      new[[name]] <- setting_table(c(had, own(new, ids, name)), name)
      changed <- setdiff(changed, name)
    }
  }
  if (length(changed)) {
    fail(
      "`output` also holds ", some_of(others), ", run with another ",
      toString(paste0("`", changed, "`")), ". So that the saved tables neither lose them nor mix ",
      "settings, give the same arguments as then, run everyone, or choose another `output`."
    )
  }
  new[order(names(new), method = "radix")]
}

# Whether a value of this setting can stand in a table beside other people's.
is_personal <- function(value, name) {
  switch(name,
    by = per_participant(value),
    zones = is.null(value) || per_participant(value) && !inherits(value, "sf"),
    !inherits(value, "sf")
  )
}

merge_paths <- function(old, new) {
  if (!is.null(old) && !is.null(new)) {
    within <- function(paths, folders) {
      vapply(folder_prefix(paths), function(path) any(startsWith(path, folder_prefix(folders))), NA)
    }
    new <- new[!within(new, old)]
    c(old[!within(old, new)], new)
  } else {
    old
  }
}
