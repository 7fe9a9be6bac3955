# The homes that the engine `found`: their table, and what the user is told. The words go into
# reports, so they hold no coordinates.

# A row for each period at a home. `from` and `to` are NA for one outside the data's `range`.
home_table <- function(found, range, clock, rule) {
  homes <- found$homes
  in_data <- homes$start <= range[2] & homes$end > range[1]
  date <- function(times) .Date(replace(floor(local_time(clock, times) / 86400), !in_data, NA))
  doubted <- nzchar(homes$doubt)
  status <- if (length(rule$latitude)) {
    c("given", "not visited")
  } else {
    c(if (length(doubted) > 1) "moved" else "clear", "unsure")
  }
  table <- list(
    place = homes$place,
    latitude = found$places$latitude[homes$place], longitude = found$places$longitude[homes$place],
    from = date(pmax(homes$start, range[1])), to = date(pmin(homes$end - 1e-3, range[2])),
    nights = homes$nights, nights_seen = homes$nights_seen,
    night_share = night_share_of(homes$nights, homes$nights_seen), status = status[1 + doubted]
  )
  new_frame(table)
}

night_share_of <- function(part, whole) {
  part / replace(whole, whole == 0, NA)
}

# What a study's status shows of a person.
about_homes <- function(homes) {
  worst <- intersect(c("not visited", "unsure", "moved", "given", "clear"), homes$status)
  list(
    homes = length(unique(homes$place[!is.na(homes$from)])), home_nights = sum(homes$nights),
    home_night_share = night_share_of(sum(homes$nights), sum(homes$nights_seen)),
    home_status = c(worst, "none")[1]
  )
}

no_home_note <- function(held, homes) {
  if (held$events > 0 && !nrow(homes)) {
    new_note(
      "home", "check",
      "No stay was seen between 21:00 and 06:00, so there is no home and the measures that need ",
      "one are NA. You can give it in `home`."
    )
  }
}

home_notes <- function(found, homes) {
  c(move_note(homes), doubt_notes(found, homes))
}

doubt_notes <- function(found, homes) {
  do.call(c, lapply(which(nzchar(found$homes$doubt)), doubt_note, found, homes))
}

move_note <- function(homes) {
  if (nrow(homes) > 1 && all(homes$status %in% c("moved", "unsure"))) {
    new_note(
      "home", "check",
      "The person moved home on ", some_of(format(homes$from[-1])), ", and each day is measured ",
      "against the home of its time. significant_places() lists the homes. To keep one ",
      "throughout, give `home = \"one\"`."
    )
  }
}

doubt_note <- function(row, found, homes) {
  home <- take_rows(homes, row)
  when <- if (nrow(homes) > 1) paste(" from", format(home$from), "to", format(home$to))
  doubt <- found$homes$doubt[row]
  if (doubt == "Unvisited") {
    hint <- unvisited_hint(home, found$places)
    return(
      new_note("home", "check", "The person was hardly ever at the given `home`", when, hint)
    )
  }
  rival <- found$homes$rival_nights[row]
  reason <- switch(doubt,
    ByDay = "it has far more of the whole day than the place of the nights, as with night work",
    FewNights = "the phone was hardly ever on during a stay at night",
    Nights = paste("another place has", rival),
    Hours = "another place has more of the whole day, as with night work or very long days",
    Edge = "the first or last week was spent at another place, too briefly to count as a home"
  )
  new_note(
    "home", "check",
    "Home", when, " is unsure. It has ", home$nights, " of the ",
    count_of(home$nights_seen, "night"), " seen; ", reason, ". Look at significant_places(), and ",
    "give the right home, or dated homes, in `home`."
  )
}

unvisited_hint <- function(home, places) {
  visited <- take_rows(places, places$minutes > 0 & seq_along(places$home) != home$place)
  nearest <- function(latitude, longitude) {
    at <- metres_from(
      list(latitude = latitude, longitude = longitude), visited$latitude, visited$longitude
    )
    min(sqrt(at$x^2 + at$y^2)) / 1000
  }
  km <- nearest(home$latitude, home$longitude)
  swapped <- abs(home$longitude) <= 90 && nearest(home$longitude, home$latitude) < km / 10
  paste0(
    ", so Hometime is 0 or near it. The nearest place is ", written_out(signif(km, 2)),
    " km away. ",
    if (swapped) "Its latitude and longitude seem to be swapped. ",
    "Correct `home`, or leave it out to find home from the data."
  )
}
