#' Fill the gaps in a trace
#'
#' Gives completed traces, for plotting or for measures of your own. [mobility_draws()] measures the
#' same draws without keeping them.
#'
#' @section The paper's methods:
#' `"LI"` is one straight flight across each gap. `"TL"`, `"GL"` and `"GLC"` are those of Barnett
#' and Onnela (2020). Donors are the person's observed flights and pauses. With the kernel
#' \eqn{k(z) = (1 + z^2 / df)^{-(df + 1) / 2}}, a donor weighs:
#'
#' | method | weight |
#' |---|---|
#' | `"TL"` | k(`scale` * time apart / length of the gap) |
#' | `"GL"` | k(`scale` * distance / 50 m) |
#' | `"GLC"` or `"GLR"` | the GL weight * k(`scale` * time of day apart / length of the gap) |
#'
#' 1. Walk forward from the start of the gap. After a pause comes a flight. After a flight, a pause
#'    comes with the weighted share of pauses among the observed events that follow a flight.
#' 2. Draw a flight or a pause in proportion to the weights at the current place and time. A flight
#'    lends its displacement and duration, a pause its duration.
#' 3. Stop at the first event that would reach the end of the gap, and drop it. If no flight was
#'    placed, start over, up to 100 times; then use one straight flight.
#' 4. Pull the end of each flight toward the end of the gap, by its share of the time up to the end
#'    of the last flight. Stretch the last event to the end of the gap.
#'
#' A person with no observed flight has nothing to lend. Except with `"LI"`, each gap is then a
#' stay, a straight move at a plausible speed, and a stay, and a message says so.
#'
#' @inheritParams significant_places
#' @inheritParams mobility_trace
#' @param method A string: `"matched"`, `"TL"`, `"GL"`, `"GLC"` or `"LI"`.
#' @param draws A whole number of completed traces, at most 100,000.
#' @param seed A whole number, which leaves R's generator alone, or `NULL` to take one from it, so
#'   that [set.seed()] works. The first draws are the same however many there are.
#' @param scale,df Positive numbers: the scale and the degrees of freedom of the paper's kernel. A
#'   larger `scale` favours nearer donors. Only `"TL"`, `"GL"` and `"GLC"` use them.
#' @return A data frame with `.imp` (the number of the draw), the columns of [mobility_trace()], and
#'   `imputed`, which is `TRUE` for an event of which any part was imputed. Gaps longer than
#'   `max_gap` remain.
#' @references Barnett I and Onnela J-P (2020). Inferring mobility measures from GPS traces with
#'   missing data. *Biostatistics* 21(2), e98-e112. \doi{10.1093/biostatistics/kxy059}
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' impute_gaps(fixes, tz = "America/New_York", draws = 3, seed = 1)
#' @export
impute_gaps <- function(x, tz, method = "matched", draws = 5, seed = NULL, max_gap = 86400,
                        threads = NULL, scale = 10, df = 1, ...) {
  tz <- check_tz(tz)
  threads <- check_threads(threads)
  plan <- imputation_plan(method, draws, seed, scale, df)
  options <- c(list(...), if (!missing(max_gap)) list(max_gap = max_gap))
  held <- hold_trace(x, tz, threads, options, keep_fixes = TRUE)
  on.exit(rs_trace_free(held$handle))
  notes <- tell(trace_notes(held, plan$method))
  done <- await(rs_impute(held$handle, local_clock(tz, held$range), plan, threads), "Imputing")
  columns <- c(
    list(.imp = rep(seq_along(done$counts), done$counts)),
    event_columns(done$events, tz),
    done$events["imputed"]
  )
  structure(
    new_frame(columns, "imputed_traces"),
    trace = trace_frame(held, tz), dropped = held$dropped,
    settings = c(list(tz = tz), plan, held$settings, list(notes = notes))
  )
}

imputation_methods <- c("matched", "TL", "GL", "GLC", "GLR", "LI")

imputation_plan <- function(method, draws, seed, scale, df) {
  list(
    method = check_choice(method, imputation_methods),
    draws = check_number(draws, min = 1, max = 1e5, whole = TRUE),
    scale = check_number(scale, min = 1e-6, max = 1e6),
    df = check_number(df, min = 1e-6, max = 1e6),
    seed = check_seed(seed)
  )
}

# Why a trace gives less than usual.
trace_notes <- function(held, method) {
  if (held$events == 0) {
    limit <- held$rules$accuracy_limit
    paste0("No fix is more accurate than `accuracy_limit` (", limit, " m), so nothing is known.")
  } else if (held$flights == 0 && held$gaps > 0) {
    paste(
      "No movement was observed that gaps could borrow, so they are filled with",
      if (method == "LI") "straight lines." else "stays and straight moves at plausible speeds.",
      "Distances are lower bounds, and the flight measures say little."
    )
  }
}

tell <- function(notes) {
  for (note in notes) inform(note)
  as.character(notes)
}
