#' Significant places and homes
#'
#' Finds where a person spends time and where they live, from the observed trace alone, so that the
#' places are the same in every draw and every run.
#'
#' @section Places:
#' 1. Stays of at least ten minutes that lie within a quarter of `place_radius` are merged into a
#'    *cluster* (agglomerative clustering), at their mean weighted by duration.
#' 2. Each home is a place, centred on the cluster where the person sleeps. Then, from the longest
#'    cluster to the shortest, each that has no place within `place_radius` becomes the centre of
#'    one.
#' 3. A position is *at* one place at most, among those whose centre is within `place_radius`: the
#'    one on whose central cluster it lies, or else a home, or else the nearest.
#'
#' So every such stay counts at exactly one place, and nothing farther than `place_radius` from the
#' bed is home. The published rule, which [SigLocs()] keeps, merges places up to twice as far apart.
#'
#' @section Home:
#' Night runs from 21:00 to 06:00 local time. Its last three hours count four times, since many
#' people are out until well after midnight. Each night is *spent* at the place that has most of it,
#' and is *seen* if that is half an hour or more, so weighted. Home is the place with the most such
#' time in the nights spent there. With no pause at a place at night, there is no home.
#'
#' For night workers, the place of the mornings (08:00 to 12:00) is home instead if, over three
#' nights or more, it holds at least 12 hours of the average day and 1.5 times as many as the place
#' of the nights. Each hour of the clock has equal weight in that average, however seldom the phone
#' was on in it.
#'
#' @section Moves:
#' The rule for home is applied to the 13 nights around each night. A change in its answer is a move
#' if both of these hold:
#' * Each home lasts at least 14 nights, of which 7 were seen. A shorter holiday or admission is
#'   time away from home; a longer one is a home.
#' * The other home is really left: it has under a third of the nights, and under 8 hours a day.
#'   A spell of night shifts is no move.
#'
#' The move is put at the arrival that leaves the most time at the old home before it, and at the
#' new one after it. Each moment is measured against the home of its time, so the day of a move has
#' time at both.
#'
#' @section How sure a home is:
#' | status | meaning |
#' |---|---|
#' | `"clear"` | found from the data, with none of the doubts below |
#' | `"moved"` | the same, but there is more than one home |
#' | `"unsure"` | found from the data, with a doubt |
#' | `"given"` | taken from `home` |
#' | `"not visited"` | taken from `home`, but the person is hardly ever there |
#' | `"none"` | no stay was seen at night |
#'
#' A home is unsure when it was chosen against the nights; when over a week of data shows fewer than
#' three nights; when it has under half of the nights, or another place has half as many; when
#' another place has more of the whole day; or when its first or last seven nights were all spent at
#' one other place. A message says which. Look at the places, and then give `home`.
#'
#' @inheritParams mobility_trace
#' @param place_radius A positive number: the metres from its centre within which one can be at a
#'   place. Lower it to tell neighbouring buildings apart, and raise it for coarse positions.
#' @param home Where the person lives, for when you know better than the data.
#'   * `NULL` finds home, and any moves.
#'   * `"one"` finds one home for the whole time, so that a long absence counts as time away.
#'   * One known home: `c(latitude = , longitude = )`, or a list or one-row data frame of those.
#'   * Dated homes: a data frame of `latitude`, `longitude` and `from` (POSIXct, or a Date or text
#'     such as `"2024-05-27"` for its local midnight). Each holds until the next begins. The first
#'     also covers all earlier time, and its `from` may be `NA`. For [mobility_study()], add a
#'     column `id`; people without a row have their homes found from the data.
#' @param ... Arguments of [mobility_trace()] and [read_gps()], by name.
#' @return A data frame with a row for each place, longest time first:
#'   * `place` (its rank), `latitude` and `longitude`.
#'   * `minutes` of pause time, and the `night_minutes` among them.
#'   * `home`: whether it is home at any time.
#'   * `nights` spent there, and their `night_share` of all the nights seen.
#'   * `home_from`, `home_to`: the first and last date on which it is home.
#'
#'   The attribute `"homes"` has a row for each period at a home, and so shows a return to an
#'   earlier one: `place`, `latitude`, `longitude`, the dates `from` and `to`, the `nights` spent
#'   there of the `nights_seen` in the period, their `night_share`, and the `status`. You can edit
#'   it and give it as `home`. Its coordinates become `NA` once the table no longer shows them.
#' @family steps for one person
#' @concept stay point
#' @concept clustering
#' @concept home detection
#' @examples
#' tz <- "America/New_York"
#' before <- simulate_gps(days = 15, seed = 1, interval = 60)
#' after <- simulate_gps(15, seed = 2, start = "2024-04-16", interval = 60, home = c(42.4, -71.1))
#' places <- significant_places(rbind(before, after), tz)
#' places
#' attr(places, "homes")
#' @export
significant_places <- function(x, tz, place_radius = 200, home = NULL, threads = NULL, ...) {
  if (is_study(x)) {
    return(across_study("significant_places", x, tz, given_arguments()))
  }
  request <- hold_request(new_request("significant_places", x, tz, given_arguments()), x)
  held <- request$held
  on.exit(rs_trace_free(held$handle))
  found <- native(rs_places(held$handle, request$clock, request$places))
  homes <- found_homes(request, found)
  places <- c(list(place = seq_along(found$places$home)), found$places)
  places$night_share <- night_share_of(places$nights, sum(places$nights))
  places$home_from <- homes$from[match(places$place, homes$place)]
  places$home_to <- rev(homes$to)[match(places$place, rev(homes$place))]
  own <- c(list(about = about_homes(homes)), tell(home_notes(found, homes)))
  structure(
    new_frame(places, "significant_places"),
    homes = homes, settings = result_settings(request, own), dropped = held$dropped
  )
}
