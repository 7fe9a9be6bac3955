# No result holds a position that its columns do not show, since saveRDS() keeps attributes too.

# A given `home` or `zones` stays in this R session, and a result holds only a ticket for it.
session_positions <- new.env(parent = emptyenv())

position_settings <- c("home", "zones")

# Call it last: c() and `[` drop the class by which `$` finds the positions again.
withhold_positions <- function(settings) {
  kept <- unclass(settings)
  has_positions <- function(setting) !is.character(setting) && !is_rings(setting)
  given <- Filter(has_positions, kept[intersect(position_settings, names(kept))])
  for (name in names(Filter(Negate(is_withheld), given))) {
    kept[[name]] <- structure(
      list(ticket = ticket_for(given[[name]]), by_id = per_participant(given[[name]])),
      class = "withheld"
    )
  }
  if (length(given)) structure(kept, class = c("withheld_settings", "list")) else kept
}

is_withheld <- function(setting) {
  inherits(setting, "withheld")
}

#' @export
`[[.withheld_settings` <- function(x, ...) {
  setting <- NextMethod()
  if (is_withheld(setting)) session_positions[[setting$ticket]] %||% setting else setting
}

#' @export
`$.withheld_settings` <- `[[.withheld_settings`

# A plain hash of the positions could be found by trying every address. So the hash has a secret
# key, which is made as the package loads, and which forked workers therefore share.
session_key <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  session_key$value <- arbitrary_value()
}

ticket_for <- function(given) {
  ticket <- cli::hash_obj_sha256(list(session_key$value, given))
  session_positions[[ticket]] <- given
  ticket
}

# It leaves R's generator alone, and set.seed() does not fix it.
arbitrary_value <- function() {
  list(tempfile(), tempdir(), Sys.time(), Sys.getpid(), proc.time())
}

unguessable <- function() {
  cli::hash_obj_sha256(arbitrary_value())
}

# A setting that another session withheld is left out.
restore_positions <- function(settings) {
  settings <- unclass(settings)
  for (name in intersect(position_settings, names(settings))) {
    if (is_withheld(settings[[name]])) {
      settings[[name]] <- session_positions[[settings[[name]]$ticket]]
    }
  }
  settings
}

# The attributes `known` of `x`, less the positions that `out`, made from it, no longer shows.
shown_positions <- function(known, out, x) {
  if (!is.null(known[["homes"]])) {
    position <- function(table) paste(table[["latitude"]], table[["longitude"]])
    hidden <- !position(known$homes) %in% position(out)
    known$homes$latitude[hidden] <- NA
    known$homes$longitude[hidden] <- NA
  }
  if (!is.null(known[["fixes"]]) && !same_positions(out, x)) {
    known$fixes <- NULL
  }
  if (NROW(known[["trace"]]) && !same_positions(out, x, draw = out[[".imp"]][1])) {
    known$trace <- known$trace[0, ]
  }
  known
}

# Whether two traces have the same positions in any order: in one `draw`, if they have several.
same_positions <- function(a, b, draw = NULL) {
  positions <- function(x) unclass(x)[intersect(coordinate_columns, names(x))]
  sorted <- function(x) {
    rows <- if (is.null(draw)) TRUE else x[[".imp"]] %in% draw
    lapply(positions(x), function(values) if (is.numeric(values)) sort(values[rows]))
  }
  identical(positions(a), positions(b)) || nrow(a) && identical(sorted(a), sorted(b))
}

# A plain table is edited without our methods, so it keeps no position beside its columns.
without_hidden_positions <- function(out, x) {
  known <- shown_positions(knowledge(x), new_frame(list()), x)
  for (name in intersect(c("homes", "fixes", "trace"), names(attributes(out)))) {
    attr(out, name) <- known[[name]]
  }
  out
}

keep_in_plain <- function(x, ...) without_hidden_positions(NextMethod(), x)

plain_registrations <- function() {
  classes <- c("mobility_trace", "imputed_traces", "significant_places")
  generics <- rep(c("as.data.frame", "tibble::as_tibble"), each = length(classes))
  sprintf("S3method(%s,%s,keep_in_plain)", generics, classes)
}
