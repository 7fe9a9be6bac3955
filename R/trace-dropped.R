#' What reading left out
#'
#' @param x A result of [read_gps()], or of a function that read fixes, such as
#'   [mobility_measures()].
#' @return A data frame with one row for each `file` (`NA` for a data frame) and `reason`, and the
#'   number `n` of rows dropped. A file or folder that was skipped, in whole or in part, has its
#'   cause as the reason, and `NA` for `n`; or 0 if it cannot have held fixes, as a PDF or another
#'   of Beiwe's streams. The reasons for rows are explained under Cleaning in [read_gps()].
#'   Later steps add coarse fixes and false movement, with `NA` for `file`: see [mobility_trace()].
#' @examples
#' fixes <- simulate_gps(days = 1, seed = 1)
#' dropped_fixes(read_gps(rbind(fixes, fixes[1:5, ]), clean = TRUE))
#' @export
dropped_fixes <- function(x) {
  dropped <- attr(x, "dropped", exact = TRUE)
  if (is.null(dropped) && !inherits(x, "gps_fixes")) {
    fail("`x` has no record of dropped fixes: give a result of this package as it was returned.")
  }
  dropped %||% new_frame(list(file = character(), reason = character(), n = double()))
}
