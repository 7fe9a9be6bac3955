# nolint start: object_name_linter.

#' Daily mobility measures, as GPSmobility gave them
#'
#' The whole job in one call: [GPS2MobMat()], [GuessPause()], `nreps` draws as by
#' [SimulateMobilityGaps()], and the 15 [measures] of each. It obeys [set.seed()].
#' `vignette("gpsmobility")` says how the figures differ from those of GPSmobility 1.5.
#'
#' If `fildir` has CSV files, everything is computed from them. If it has none, the work starts from
#' the `mobmatmiss` in `<filename>.Rdata`, which is left as it is. GPSmobility stored the last run
#' of fixes in degrees; such a run is dropped, with a warning.
#'
#' Where the plane distorts lengths by more than 2%, as after a trip abroad, there is a warning, and
#' the events and measures are found on the sphere.
#'
#' @section Files:
#' These are written into `fildir`: `<filename>.Rdata` with `mobmat`, `mobmatmiss` and `obj`;
#' `MobFeatMat_<filename>.txt`, which is `featavg` with tabs; and the maps of
#' [DailyMobilityPlots()]. All but the `.txt` file show where the person goes.
#'
#' @param filename A string that names the files, such as the participant's id. Or, as RAPIDS calls
#'   it, a data frame of `timestamp` (milliseconds), `latitude`, `longitude` and `accuracy`; then
#'   `fildir` is not used and nothing is written.
#' @param fildir A string: the folder with one person's Beiwe GPS files.
#' @param ACCURACY_LIM,ITRVL,rad_fp,wid_fp Numbers: `accuracylim`, `itrvl`, `r` and `w` of
#'   [GPS2MobMat()].
#' @param nreps A whole number of draws. Take 100 or more for intervals.
#' @param minpausedur,minpausedist Numbers: `mindur` and `r` of [GuessPause()]. `minpausedur = 0`
#'   is close to what GPSmobility did, whatever it was given.
#' @inheritParams GetMobilityFeaturesMat
#' @inheritParams SimulateMobilityGaps
#' @param write A flag: whether to write any file.
#' @param plots A flag: whether the files include the maps.
#' @inheritParams mobility_measures
#' @inheritParams mobility_trace
#' @param x A result of `MobilityFeatures()`.
#' @param ... Not used.
#' @return A list:
#'   * `mobmat`, `mobmatmiss`: the [mobility matrices][gpsmobility] after and before long pauses
#'     are inferred.
#'   * `featsims`: for each draw, a matrix of days by measures, with dates as row names.
#'   * `siglocsims`: for each draw, the places of [SigLocs()], which are the same in all.
#'   * `featavg`: the mean of `featsims`.
#'   * `features`: a data frame of `date`, the measures, and `<measure>_lower` and `<measure>_upper`
#'     for each. With one draw of a random method the bounds are `NA`. `as.data.frame()` gives it.
#'
#'   It is `NULL`, with a warning that says why, if the folder is missing, there is no usable fix,
#'   or the trace has no flight or no pause. [mobility_measures()] can measure such a trace.
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' set.seed(1)
#' result <- MobilityFeatures(fixes, tz = "America/New_York", nreps = 20)
#' result$featavg[, 1:4]
#' as.data.frame(result)[c("date", "RoG", "RoG_lower", "RoG_upper")]
#' @export
MobilityFeatures <- function(filename, fildir, ACCURACY_LIM = 51, ITRVL = 10, nreps = 1, tz = "",
                             CENTERRAD = 200, wtype = "GLR", spread_pars = c(10, 1),
                             minpausedur = 300, minpausedist = 60, rad_fp = NULL, wid_fp = NULL,
                             write = TRUE, plots = TRUE, level = 0.95, threads = NULL) {
  cutting <- list(ITRVL = ITRVL, ACCURACY_LIM = ACCURACY_LIM, rad_fp = rad_fp, wid_fp = wid_fp)
  check_number(CENTERRAD, positive = TRUE)
  check_number(minpausedur, min = 0, infinite = TRUE)
  check_number(minpausedist, positive = TRUE)
  level <- check_number(level, min = 0, max = 1, positive = TRUE)
  plan <- old_plan(wtype, spread_pars, nreps)
  check_flag(plots)
  write <- check_flag(write) && !is.data.frame(filename)
  input <- features_input(filename, fildir, cutting, check_old_tz(tz), check_threads(threads))
  if (is.null(input)) {
    return(NULL)
  }
  mobmat <- GuessPause(input$mobmatmiss, minpausedur, minpausedist)
  lacking <- MobmatQualityOK(mobmat)
  if (nzchar(lacking)) {
    return(no_result(lacking, " mobility_measures() can measure such a trace."))
  }
  result <- measure_features(mobmat, input$mobmatmiss, CENTERRAD, tz, plan, level, threads)
  if (write) {
    write_features(result, input, tz, plots)
  }
  result
}

# nolint end

#' @rdname MobilityFeatures
#' @export
as.data.frame.mobility_features <- function(x, ...) {
  x$features
}

#' @rdname MobilityFeatures
#' @export
print.mobility_features <- function(x, ...) {
  cat("A list of ", toString(names(x)), "\n", sep = "")
  print_result(x$features, "features", 14)
  invisible(x)
}

no_result <- function(...) {
  warn("No result. ", ...)
  NULL
}

measure_features <- function(mobmat, mobmatmiss, radius, tz, plan, level, threads) {
  mat <- without_outer_gaps(mobmat)
  request <- places_request(mat, NULL, radius, tz)
  if (length(request$lift)) {
    warn_if_distorted(request$lift, "The measures are taken on the sphere, and are not affected.")
  }
  if (plan$method != "LI") {
    check_fillable(mat, (mat[, "t1"] - mat[, "t0"])[mat[, "Code"] == 1])
  }
  places <- mobmat_places(request)
  if (!any(places$home == 1)) {
    inform("No stay was seen between 21:00 and 06:00, so Hometime and MaxHomeDist are NA.")
  }
  draws <- measure_mobmat(mat, mobmatmiss, request, plan, threads)
  features <- new_frame(c(summarise_draws(draws, level)))
  values <- feature_matrix(draws)
  one_draw <- function(rows) values[rows, , drop = FALSE]
  result <- list(
    mobmat = mobmat, mobmatmiss = mobmatmiss,
    featsims = unname(lapply(split(seq_len(nrow(values)), draws$.imp), one_draw)),
    siglocsims = rep(list(places), plan$draws),
    featavg = feature_matrix(features), features = features
  )
  structure(result, class = c("mobility_features", "list"))
}
