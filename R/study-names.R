# People keep the names by which a script or a store knows them.

named_people <- function(id, settings, saved) {
  tables <- lapply(Filter(per_participant, settings), `[[`, "id")
  zones <- if (is.character(settings[["tz"]])) names(settings[["tz"]])
  unlist(lapply(c(tables, list(id, zones, saved$participants$id)), as.character))
}

# `inputs` go by the records' ids. Someone who is `named` only by their path keeps that name.
keep_path_names <- function(inputs, named, path, settings) {
  files <- lapply(inputs, input_files)
  firsts <- vapply(files, `[`, "", 1)
  on_a_path <- function(id) any(grepl(sub(".*/", "", id), firsts, fixed = TRUE))
  missed <- Filter(on_a_path, valid_text(setdiff(as.character(named), c(names(inputs), NA))))
  if (!length(missed) || !is.null(settings[["id_pattern"]])) {
    return(inputs)
  }
  settings$columns <- utils::modifyList(as.list(settings[["columns"]]), list(id = NA))
  by_path <- catalog_inputs(study_catalog(path, settings, named = named), path)
  owners <- rep(names(files), lengths(files))
  files <- unlist(files, use.names = FALSE)
  holders <- function(id) unique(owners[files %in% input_files(by_path[[id]])])
  stated <- sapply(intersect(missed, names(by_path)), holders, simplify = FALSE)
  stated <- Filter(function(ids) !any(ids %in% named), stated)
  if (!length(stated)) {
    return(inputs)
  }
  everyone <- all(intersect(named, names(inputs)) %in% names(by_path)) && !anyDuplicated(files)
  inform(
    "People have the names on their paths (", some_of(names(if (everyone) by_path else stated), 3),
    "), as in your settings, and not the ids that their records state.",
    if (everyone) " `columns = c(id = NA)` says so."
  )
  if (everyone) {
    return(structure(by_path, columns = settings$columns, renamed = TRUE))
  }
  kept <- lapply(by_path[names(stated)], function(input) {
    input$source$columns <- settings$columns
    input
  })
  structure(c(inputs[setdiff(names(inputs), unlist(stated))], kept), renamed = TRUE)
}

input_files <- function(input) {
  participant_files(attr(input$source$x, "share"), input$source$id)$file
}
