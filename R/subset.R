# subset() names every column, and `[.data.frame` would then drop the attributes that later steps
# need. They stay as long as every column does.
keep_attributes <- function(part, x) {
  if (is.data.frame(part) && all(names(x) %in% names(part))) {
    lost <- setdiff(names(attributes(x)), names(attributes(part)))
    for (name in lost) attr(part, name) <- attr(x, name)
  }
  part
}

#' @export
`[.mobility_trace` <- function(x, ...) keep_attributes(NextMethod(), x)

#' @export
`[.imputed_traces` <- function(x, ...) keep_attributes(NextMethod(), x)

#' @export
`[.mobility_draws` <- function(x, ...) keep_attributes(NextMethod(), x)

#' @export
`[.mobility_measures` <- function(x, ...) keep_attributes(NextMethod(), x)
