#' Results in base R and dplyr
#'
#' A result is a data frame that also knows how it was made: its settings, what cleaning dropped,
#' and for a study each participant's status and draws. It keeps that through `[`, `subset()`,
#' `transform()`, `within()`, `split()`, `merge()`, `cbind()` and `rbind()`, and through dplyr's
#' verbs and joins, grouped or not. In a merge or join, the result must come first.
#'
#' `rbind()` combines what its parts know. Each participant keeps their own settings, status and
#' draws. The attribute `"settings"` keeps those on which all parts agree, and names the others in
#' `mixed`. `dplyr::bind_rows()` shows a package only its first part, so nothing is known about rows
#' from another run: use `rbind()` for those.
#'
#' A function that needs what has been lost, as from a CSV file, asks for it. A trace or a table of
#' fixes in which `transform()` changes times or positions becomes a plain data frame, since its
#' record of cleaning and observation no longer applies.
#'
#' A result holds no position that its columns do not show. A trace loses its fixes when rows or
#' coordinates are removed or changed, and the `"homes"` of a table of places lose their coordinates
#' likewise. Ids, dates, paths and file names do stay with a result: [mobility_deidentify()]
#' removes them.
#'
#' If you recode `id` one to one, the status, draws and settings follow. If you change a measure,
#' its draws and bounds no longer fit, and a function that would use them says so.
#'
#' @family results
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 2, days = 2, seed = 1)
#' first <- mobility_study(folder, "America/New_York", id = "001", method = "LI")
#' second <- mobility_study(folder, "America/Chicago", id = "002", method = "LI")
#' both <- transform(subset(rbind(first, second), valid), km = DistTravelled / 1000)
#' study_status(both)
#' @name results
#' @evalNamespace verb_registrations()
#' @evalNamespace plain_registrations()
NULL

# The classes that survive the verbs, each with the columns to which its knowledge is tied. A new
# class needs only a line here.
result_classes <- function() {
  list(
    gps_fixes = c("time", "latitude", "longitude"), gps_coverage = coverage_minutes,
    mobility_trace = trace_columns, imputed_traces = trace_columns,
    significant_places = c("latitude", "longitude"), mobility_positions = NULL,
    imputation_validation = c("design", "method", "measure"),
    mobility_draws = NULL, mobility_measures = NULL, mobility_study = NULL, study_draws = NULL,
    mobility_summary = NULL, mobility_diary = NULL, mobility_change = NULL, mobility_alarms = NULL,
    mobility_power = NULL, mobility_export = NULL
  )
}

verb_registrations <- function() {
  methods <- c(
    "\"[\"" = "keep_in_subset", "\"[<-\"" = "keep_in_assignment",
    "\"[[<-\"" = "keep_in_assignment", "\"$<-\"" = "keep_in_column",
    "\"names<-\"" = "keep_in_names", transform = "keep_in_transform", merge = "keep_in_merge",
    cbind = "keep_in_cbind", rbind = "keep_in_rbind", "dplyr::group_by" = "keep_in_group_by",
    "dplyr::rowwise" = "keep_in_rowwise", "dplyr::ungroup" = "keep_in_ungroup",
    "dplyr::dplyr_row_slice" = "keep_in_slice", "dplyr::dplyr_col_modify" = "keep_in_modify",
    "dplyr::dplyr_reconstruct" = "keep_in_reconstruct"
  )
  classes <- rep(names(result_classes()), each = length(methods))
  sprintf("S3method(%s,%s,%s)", names(methods), classes, methods)
}

own_classes <- function(x) {
  intersect(class(x), names(result_classes()))
}

tied_columns <- function(x) {
  unlist(result_classes()[own_classes(x)], use.names = FALSE)
}

# The attributes of `x`, but for those of data frames and of other packages' kinds of them.
knowledge <- function(x) {
  others <- c("names", "row.names", "class", "groups", "sf_column", "agr", "na.action")
  attributes(x)[setdiff(names(attributes(x)), others)]
}

# What a verb made of `x`, with the class of `x` and the attributes `known`.
keep_result <- function(out, x, known = knowledge(x)) {
  if (is.data.frame(out)) {
    known <- shown_positions(known, out, x)
    for (name in union(names(knowledge(out)), names(known))) attr(out, name) <- known[[name]]
    class(out) <- c(setdiff(own_classes(x), class(out)), class(out))
  }
  out
}

forget_result <- function(x) {
  x <- keep_result(x, x, list())
  class(x) <- setdiff(class(x), own_classes(x))
  x
}

# For the verbs that build a new data frame, in which the tied columns may have new values.
keep_if_true <- function(out, x) {
  unchanged <- function(name) {
    identical(out[[name]], x[[name]]) || name %in% names(out) && all(out[[name]] %in% x[[name]])
  }
  if (all(vapply(tied_columns(x), unchanged, NA))) keep_result(out, x) else forget_result(out)
}

# Someone who leaves out a trace's coordinates does not expect its fixes to stay.
keep_in_subset <- function(x, ...) {
  out <- NextMethod()
  keep_result(out, x, if (all(tied_columns(x) %in% names(out))) knowledge(x))
}

# nolint start: object_name_linter.
keep_in_transform <- function(`_data`, ...) {
  follow_ids(keep_if_true(NextMethod(), `_data`), `_data`)
}

keep_in_cbind <- function(..., deparse.level = 1) {
  keep_if_true(cbind.data.frame(...), Find(function(part) length(own_classes(part)), list(...)))
}

keep_in_rbind <- function(..., deparse.level = 1) {
  parts <- Filter(is.data.frame, list(...))
  plain <- lapply(list(...), function(part) if (is.data.frame(part)) forget_result(part) else part)
  keep_combined(do.call(rbind, plain), parts)
}
# nolint end

keep_in_merge <- function(x, y, ...) keep_if_true(NextMethod(), x)

# Grouped data frames are rebuilt by each of these.
keep_in_assignment <- function(x, ..., value) follow_ids(keep_result(NextMethod(), x), x)
keep_in_column <- function(x, name, value) follow_ids(keep_result(NextMethod(), x), x)
keep_in_names <- function(x, value) keep_result(NextMethod(), x)
keep_in_group_by <- function(.data, ..., .add, .drop) keep_result(NextMethod(), .data)
keep_in_rowwise <- function(data, ...) keep_result(NextMethod(), data)
keep_in_ungroup <- function(x, ...) keep_result(NextMethod(), x)
keep_in_slice <- function(data, i, ...) keep_result(NextMethod(), data)
keep_in_modify <- function(data, cols) follow_ids(keep_result(NextMethod(), data), data)

# dplyr ends its joins, bind_rows() and count() here.
keep_in_reconstruct <- function(data, template) {
  out <- NextMethod()
  if (ncol(data) < ncol(template) && nrow(data) != nrow(template)) {
    return(forget_result(out))
  }
  foreign <- if (nrow(data) > nrow(template)) foreign_rows(data, template)
  if (!any(foreign)) {
    return(keep_result(out, template))
  }
  own <- keep_result(take_rows(data, which(!foreign)), template)
  keep_combined(out, list(own, take_rows(data, which(foreign))))
}

# Whether each row of `data` has values that are neither in `template` nor from its run.
foreign_rows <- function(data, template) {
  shared <- intersect(names(template), names(data))
  values <- setdiff(shared, c("id", ".imp", window_columns(data)))
  filled <- Reduce(`|`, lapply(unclass(data)[values], stats::complete.cases), FALSE)
  present <- vctrs::vec_in(new_frame(unclass(data)[shared]), new_frame(unclass(template)[shared]))
  filled & !present & !is_from_run(data, attr(template, "spread"))
}
