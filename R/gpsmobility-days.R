# nolint start: object_name_linter.

#' Places and daily measures of a mobility matrix
#'
#' `SigLocs()` finds places and home by the published rule. `GetMobilityFeaturesMat()` gives the 15
#' [measures] for each local day of a matrix whose gaps have been filled.
#'
#' Long pauses that lie within a quarter of `CENTERRAD` form a cluster. Clusters are taken from
#' longest to shortest, and any two groups of them whose centres come closer than twice `CENTERRAD`
#' are merged. A centre is the mean, weighted by duration, but held within three quarters of the
#' radius of the group's main cluster: where the person sleeps, or else its longest. A position is
#' *at* a place when it is closer than `CENTERRAD` to the centre. Home is the one place with the
#' most pause time between 21:00 and 06:00. So a workplace 300 m away can count as home, and a night
#' worker's workplace is home; [significant_places()] tells them apart, and follows a move.
#'
#' Places come from observed pauses, so that they are the same in every draw. `obj` tells which
#' those are: within its time, a pause of `mobmat` that it does not list was imputed. If it is
#' `NULL` or lists none of them, all pauses count.
#'
#' @param mobmat A [mobility matrix][gpsmobility], as from [SimulateMobilityGaps()].
#' @param obj A list from [InitializeParams()], made before the gaps were filled, or `NULL`.
#' @param mobmatmiss The matrix from [GPS2MobMat()], which tells what time was observed.
#' @param tz A string: the participant's time zone. `""` is the machine's.
#' @param CENTERRAD A positive number: the metres from its centre within which one is at a place.
#' @param MINPAUSETIME A number: the shortest pause that makes a place, in seconds.
#' @param ITRVL Not used: points have no weight in the daily measures.
#' @return `SigLocs()` gives a data frame with a row for each place, longest time first: `x`, `y`,
#'   `timepresent` (seconds) and `home` (0 or 1). `GetMobilityFeaturesMat()` gives an unnamed list:
#'   a matrix of days by measures, with dates as row names, and then the places.
#' @examples
#' mobmatmiss <- GPS2MobMat(thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600))
#' mobmat <- GuessPause(mobmatmiss, r = 60)
#' obj <- InitializeParams(mobmat)
#' filled <- SimulateMobilityGaps(mobmat, obj, "GL", c(10, 1))
#' GetMobilityFeaturesMat(filled, obj, mobmatmiss, "America/New_York", 200, 10)
#' @export
GetMobilityFeaturesMat <- function(mobmat, obj, mobmatmiss, tz, CENTERRAD, ITRVL) {
  mat <- with_gap_rows(without_outer_gaps(check_timeline(mobmat)))
  if (!nrow(mat)) {
    fail("`mobmat` has no flight, pause or point.")
  }
  request <- places_request(mat, obj, CENTERRAD, tz)
  draws <- measure_mobmat(mat, check_timeline(mobmatmiss), request)
  list(feature_matrix(draws), mobmat_places(request))
}

#' @rdname GetMobilityFeaturesMat
#' @export
SigLocs <- function(mobmat, obj, CENTERRAD = 125, MINPAUSETIME = 600, tz = "") {
  request <- places_request(check_mobmat(mobmat), if (!missing(obj)) obj, CENTERRAD, tz)
  request$places$min_pause <- check_number(MINPAUSETIME, min = 0)
  mobmat_places(request)
}

# nolint end

places_request <- function(mat, obj, radius, tz) {
  list(
    stays = observed_pauses(mat, obj), lift = lift_of(mat),
    clock = clock_over(check_old_tz(tz), mat),
    places = place_rule(check_number(radius, positive = TRUE, name = "CENTERRAD"), NULL)
  )
}

observed_pauses <- function(mat, obj) {
  pauses <- mobmat_rows(mat, mat[, "Code"] == 2 & end_times(mat) > mat[, "t0"])
  starts <- pauses[, "t0"]
  # Times that went through a text file have lost their last digits.
  listed <- round(1000 * starts) %in% round(1000 * if (!is.null(obj)) donor_fields(obj)$pts)
  if (!any(listed)) {
    return(pauses)
  }
  span <- range(obj$pts, obj$allts, na.rm = TRUE)
  # A point has no time in `obj`, so one at either end leaves that end open.
  last <- if (anyNA(utils::tail(obj$allts, 1))) Inf else span[2]
  first <- if (anyNA(obj$allts[1])) -Inf else span[1]
  mobmat_rows(pauses, listed | starts < first | starts > last)
}

mobmat_places <- function(request) {
  new_frame(native(rs_matrix_places(request)))
}

# The measures as mobility_draws() gives them. Without a plan, `mat` is measured as it is.
measure_mobmat <- function(mat, mobmatmiss, request, plan = NULL, threads = NULL) {
  request <- c(request, list(
    windows = mobmat_days(mat, request$clock), observed = observed_spans(mobmatmiss),
    rules = trace_rules(list(max_gap = Inf)), plan = plan
  ))
  check_table_size(request$windows, plan$draws %||% 1, length(standard_measures))
  values <- await(rs_matrix_days(mat, request, check_threads(threads)), "Measuring")
  days <- new_frame(request$windows$labels)
  draws <- seq_len(plan$draws %||% 1)
  labels <- list(.imp = rep(draws, each = nrow(days)), date = rep(days$date, length(draws)))
  structure(
    new_frame(c(labels, values[standard_measures])),
    windows = list(labels = days), settings = plan
  )
}

feature_matrix <- function(days) {
  values <- do.call(cbind, as.list(days)[standard_measures])
  rownames(values) <- format(days$date)
  values
}
