# nolint start: object_name_linter.

#' Fill the gaps of a mobility matrix
#'
#' `SimulateMobilityGaps()` makes one draw by one of the paper's methods (see [impute_gaps()]), and
#' `RandomBridge()` fills a single gap. Gaps of any length are filled. Both obey [set.seed()].
#'
#' @param suboutmat A [mobility matrix][gpsmobility]. A gap in its first or last row is dropped.
#' @param obj The donors: a list from [InitializeParams()], which may come from another matrix.
#' @param wtype A string: `"TL"`, `"GL"`, `"GLR"` (also spelled `"GLC"`) or `"LI"`.
#' @param spread_pars Two positive numbers: the kernel's scale, then its degrees of freedom.
#' @param tz A string: the time zone whose clock `"GLR"` goes by. `""` is the machine's.
#' @param x0,y0,t0,x1,y1,t1 Numbers: where and when the gap begins and ends.
#' @param fd,ft,fts,fa,pt,pts,allts,ind11,ind12,pxs,pys,fxs,fys,allxs,allys Numeric vectors: the
#'   elements of `obj` with those names.
#' @param fw,probp,pw,allw,i_ind Not used: the weights are worked out at each step.
#' @param canpause A flag: whether a flight precedes the gap, so that it may begin with a pause.
#' @param niter A whole number of walks to try before the gap gets one straight flight.
#' @return A mobility matrix without gaps. From `RandomBridge()`, the rows that fill the gap.
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' mobmat <- GuessPause(GPS2MobMat(fixes))
#' set.seed(1)
#' filled <- SimulateMobilityGaps(mobmat, InitializeParams(mobmat), "GL", c(10, 1))
#' table(filled[, "Code"])
#' @export
SimulateMobilityGaps <- function(suboutmat, obj, wtype = "TL", spread_pars = c(1, 10), tz = "") {
  mat <- without_outer_gaps(check_timeline(suboutmat))
  fill_mobmat(mat, obj, old_plan(wtype, spread_pars), check_old_tz(tz), 100)
}

#' @rdname SimulateMobilityGaps
#' @export
RandomBridge <- function(x0, y0, x1, y1, t0, t1, fd, ft, fts, fa, fw, probp, pt, pts, pw, allts,
                         allw, ind11, ind12, i_ind, pxs, pys, fxs, fys, allxs, allys, wtype,
                         canpause, niter = 100, spread_pars, tz = "") {
  from <- c(check_number(x0), check_number(y0), check_number(t0))
  to <- c(check_number(x1), check_number(y1), check_number(t1, min = t0))
  # The gap stands between two events without duration; the first is a flight if a pause may follow.
  mat <- check_mobmat(
    rbind(c(if (check_flag(canpause)) 1 else 3, from, from), c(4, from, to), c(3, to, to)),
    "the gap"
  )
  tries <- check_number(niter, min = 0, max = 1e6, whole = TRUE)
  plan <- old_plan(wtype, if (identical(wtype, "LI")) c(1, 1) else spread_pars)
  here <- environment()
  donors <- function() sapply(donor_names, get, envir = here, simplify = FALSE)
  filled <- fill_mobmat(mat, donors(), plan, check_old_tz(tz), tries)
  mobmat_rows(filled, -c(1, nrow(filled)))
}

# nolint end

old_plan <- function(wtype, spread_pars, nreps = 1) {
  check_choice(wtype, c("TL", "GL", "GLR", "GLC", "LI"))
  check_number(nreps, min = 1, max = 1e5, whole = TRUE)
  usable <- is.numeric(spread_pars) && isTRUE(all(spread_pars >= 1e-6 & spread_pars <= 1e6))
  if (!usable || length(spread_pars) != 2) {
    fail(
      "`spread_pars` must be two numbers from 1e-6 to 1e6: the scale and the degrees of freedom."
    )
  }
  imputation_plan(wtype, nreps, NULL, spread_pars[[1]], spread_pars[[2]])
}

fill_mobmat <- function(mat, obj, plan, tz, tries) {
  donors <- list()
  if (plan$method == "LI") {
    donors[c(donor_names, "is_pause")] <- list(double())
  } else {
    donors <- donor_fields(obj)
    check_fillable(mat, donors$ft)
  }
  clock <- if (plan$method %in% c("GLR", "GLC")) {
    clock_over(tz, c(mat[, c("t0", "t1")], donors$fts, donors$pts))
  } else {
    list(changes = double(), offsets = 0)
  }
  rows <- await(rs_matrix_fill(mat, donors, clock, c(plan, tries = tries)), "Imputing")
  new_mobmat(rows, attr(mat, "projection"))
}

# `durations` are those of the flights that gaps can borrow.
check_fillable <- function(mat, durations) {
  seconds <- 60 * MinsMissing(mat)
  durations <- durations[durations > 0]
  if (seconds > 0 && !length(durations)) {
    inform(
      "There is no flight that gaps could borrow, so they are filled with stays and straight ",
      "moves at plausible speeds."
    )
  } else if (seconds > 0 && seconds / mean(durations) > 2e7) {
    fail(
      "Filling ", count_of(round(seconds / 86400), "day"), " of gaps would take over 20 million ",
      "flights. Check the times."
    )
  }
}
