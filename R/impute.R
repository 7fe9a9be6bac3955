#' Impute the gaps in a trace
#'
#' Gives completed traces, for plotting or for measures of your own. [mobility_draws()] measures the
#' same draws without keeping them.
#'
#' @section The default method:
#' `"matched"` is this package's own method, **not that of Barnett and Onnela**. Like theirs, it is
#' a hot deck: it resamples the person's own movement with kernel weights. The donors depend on the
#' kind of gap, which [gps_coverage()] shows. `vignette("method")` has the formulas.
#'
#' | gap | filled with | assumption |
#' |---|---|---|
#' | scheduled, on a trip | own routes, own steps or a direct move | missing completely at random |
#' | scheduled, in a stay | the stay, and now and then an errand | missing completely at random |
#' | outage | the same hours of a donor day | missing at random, given its time and its two ends |
#' | silent stay | the stay | the phone would have woken if moved |
#'
#' * **Own routes.** Where other trips recorded the road between the gap's ends (found by A\*
#'   search), a draw may follow it. The chance grows with the proportion of the route that was
#'   observed, and with how well its duration fits the gap.
#' * **Own steps.** Otherwise paths grow from both ends, out of blocks of observed steps that are
#'   similar to the gap in time, place and speed, and are weighted by how well they meet.
#' * **Direct moves.** The fewer and less similar the donors, the more often a draw comes from a
#'   population prior: a stay, a move with a random detour (a Brownian bridge), and a stay.
#' * **Errands** are short round trips that no fix would have seen, drawn from a Poisson process.
#' * **Donor days** lie within six weeks of the outage, and never across one of the `breaks`. A day
#'   weighs more if the person was then at the same places as at both ends of the outage, if it is
#'   of the same kind (weekday or weekend), if it is near in date, and if the days around it were
#'   similarly active. The days are reweighted for each draw. With few donor days, staying put and
#'   an outing from the population prior get more weight, so the interval widens.
#' * **Silent stays.** If the phone fell silent before arriving, the place of the stay is unknown
#'   too. It is drawn by Gibbs sampling, which clusters such stays into places (a Chinese restaurant
#'   process).
#'
#' The draws take turns among five versions of the observed path, which trust the fixes more and
#' less, so they carry measurement error too. The first draw has the best estimate.
#'
#' How this person's travel departs from the population prior is drawn once for each draw, and
#' shared by all its gaps. So that uncertainty does not average out of a mean over many days.
#'
#' Each completed trip is segmented into flights and pauses as in [mobility_trace()]. Flights
#' therefore run across the edges of gaps, and observed events next to a gap may change.
#'
#' **The intervals were checked** by hiding parts of real traces: dense outings and whole days
#' thinned as other phones would record them, and hours hidden from students' sparse phones and from
#' one Beiwe month. **They were not checked** on patients, or for real outages that depend on where
#' the person is. `vignette("accuracy")` has the coverage, and [validate_imputation()] checks your
#' own data. With one or two fixes in each on-period, the flight measures say little.
#'
#' @section The paper's methods:
#' `"LI"` is one straight flight across each gap. `"TL"`, `"GL"` and `"GLC"` are those of Barnett
#' and Onnela (2020), and keep its rules for fixes, flights and visits: see [mobility_trace()].
#' Donors are the person's observed flights and pauses. With the kernel
#' \eqn{k(z) = (1 + z^2 / df)^{-(df + 1) / 2}}, a donor weighs:
#'
#' | method | weight |
#' |---|---|
#' | `"TL"` | k(`scale` * time apart / length of the gap) |
#' | `"GL"` | k(`scale` * distance / 50 m) |
#' | `"GLC"` or `"GLR"` | the GL weight * k(`scale` * time of day apart / length of the gap) |
#'
#' 1. Walk forward from the start of the gap. After a pause comes a flight. After a flight, a pause
#'    comes with the weighted proportion of pauses among the observed events that follow a flight.
#' 2. Draw a flight or a pause in proportion to the weights at the current place and time. A flight
#'    donates its displacement and duration, a pause its duration.
#' 3. Stop at the first event that would reach the end of the gap, and drop it. If no flight was
#'    placed, start over, up to 100 times; then use one straight flight.
#' 4. Pull the end of each flight toward the end of the gap, by its proportion of the time up to the
#'    end of the last flight. Stretch the last event to the end of the gap.
#'
#' A person with no observed flight has no donors. Except with `"LI"`, each gap is then a
#' stay, a straight move at a plausible speed, and a stay, and a message says so. These methods warn
#' when three flights supply two thirds of the imputed distance, or the distance is over 1.6 times
#' that of straight lines: on sparse phones they can invent travel.
#'
#' @inheritParams significant_places
#' @inheritParams mobility_trace
#' @param method A string: `"matched"`, or, to compare with work that used the paper's methods,
#'   `"TL"`, `"GL"`, `"GLC"` or `"LI"`.
#' @param draws A whole number of completed traces, at most 100,000. More give steadier bounds; a
#'   95% interval needs at least 39.
#' @param stay_odds A number from 0.001 to 1000 that multiplies the odds of having stayed put in an
#'   outage, as a delta adjustment does in multiple imputation. 1 takes outages to be missing at
#'   random. Run again with 1/4 and 4 to see whether a conclusion depends on that. Only the default
#'   method has it.
#' @param breaks Dates on which the person's life changed, such as that of an operation, or `NULL`.
#'   No donor day comes from the other side of one. A break begins with its day. In
#'   [mobility_study()] it is a data frame of `id` and `date`. Only the default method has it.
#' @param seed A whole number, which leaves R's generator alone, or `NULL` to take one from it, so
#'   that [set.seed()] works. The first draws are the same however many there are.
#' @param scale,df Positive numbers: the scale and the degrees of freedom of the paper's kernel. A
#'   larger `scale` favours nearer donors. Only `"TL"`, `"GL"` and `"GLC"` use them.
#' @param ... Arguments of [mobility_trace()] and [read_gps()], by name. `day_start` and
#'   `place_radius`, as for [mobility_draws()], are kept for the later steps, as is `home`.
#' @return A data frame with `.imp` (the number of the draw), the columns of [mobility_trace()], and
#'   `imputed`, which is `TRUE` for an event of which any part was imputed. Gaps longer than
#'   `max_gap` remain.
#' @references Barnett I and Onnela J-P (2020). Inferring mobility measures from GPS traces with
#'   missing data. *Biostatistics* 21(2), e98-e112. \doi{10.1093/biostatistics/kxy059}
#' @family steps for one person
#' @concept multiple imputation
#' @concept hot deck
#' @concept missing data
#' @concept trajectory
#' @concept sensitivity analysis
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' impute_gaps(fixes, tz = "America/New_York", draws = 3, seed = 1)
#' @export
impute_gaps <- function(x, tz, method = "matched", draws = 5, seed = NULL, max_gap = 86400,
                        threads = NULL, scale = 10, df = 1, ..., stay_odds = 1, breaks = NULL,
                        home = NULL) {
  if (is_study(x)) {
    return(across_study("impute_gaps", x, tz, given_arguments()))
  }
  given <- given_arguments()
  given["draws"] <- list(draws)
  request <- hold_request(new_request("impute_gaps", x, tz, given), x, keep_fixes = TRUE)
  held <- request$held
  on.exit(rs_trace_free(held$handle))
  plan <- native_request(request)$plan
  done <- await(rs_impute(held$handle, request$clock, plan, request$threads), "Imputing")
  notes <- tell(trace_notes(held, plan$method, done$figures))
  columns <- c(
    list(.imp = rep(request$imp, done$counts)),
    event_columns(done$events, request$tz),
    done$events["imputed"]
  )
  structure(
    new_frame(columns, "imputed_traces"),
    trace = trace_frame(held, request$tz), dropped = held$dropped,
    settings = result_settings(request, notes)
  )
}

imputation_methods <- c("matched", "TL", "GL", "GLC", "GLR", "LI")

imputation_plan <- function(method, draws, seed, scale, df, stay_odds = 1, breaks = NULL) {
  plan <- list(
    method = check_choice(method, imputation_methods),
    draws = check_number(draws, min = 1, max = 1e5, whole = TRUE),
    scale = check_number(scale, min = 1e-6, max = 1e6),
    df = check_number(df, min = 1e-6, max = 1e6),
    seed = check_seed(seed),
    stay_odds = check_number(stay_odds, min = 0.001, max = 1000)
  )
  plan$breaks <- check_breaks(breaks)
  given <- c("stay_odds"[plan$stay_odds != 1], "breaks"[length(plan$breaks) > 0])
  if (length(given) && is_published(plan)) {
    fail("`", given[1], "` belongs to the default method: \"", method, "\" borrows no donor days.")
  }
  plan
}

check_breaks <- function(breaks) {
  if (is.character(breaks) && all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", breaks))) {
    breaks <- as.Date(breaks, "%Y-%m-%d")
  }
  dates <- inherits(breaks, "Date") && isTRUE(all(abs(as.double(breaks)) < 1e5))
  if (!is.null(breaks) && !dates) {
    fail("`breaks` must be Dates, or text such as \"2024-05-27\", none of them missing.")
  }
  if (length(breaks)) sort(unique(breaks))
}

# The plan as the engine takes it: each break is the instant at which its day begins.
timed_plan <- function(plan, clock, day_start = 0) {
  local <- floor(as.double(plan[["breaks"]])) * 86400 + day_start * 3600
  c(plan, list(break_times = if (length(local)) far_instant(clock, local) else double()))
}

# The paper's methods take no coarse fix and no silence as evidence of where the person was.
is_published <- function(plan) {
  !plan$method %in% c("matched", "unknown")
}
