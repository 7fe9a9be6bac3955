# The diaries and maps of the days that can be opened: where they come from, and what is said
# where there are none.

day_texts <- c(
  diary = paste(
    "One typical version of the day. Where the phone did not record, it is a guess: see the",
    "evidence for each row. The way of travel is inferred from the movement, and cycling is",
    "unreliable."
  ),
  diaryDiffers = paste(
    "The diary differs from the estimate because the imputations disagree about this day. The",
    "estimate is their mean, which a long journey in a few of them can move. The diary follows",
    "the middle one. Go by the estimate and its interval."
  ),
  diaryOutside = paste(
    "The diary differs from the estimate, and lies outside its interval. It is joined from the",
    "most typical imputation of each outing, so its total need not be that of any one imputation.",
    "Go by the estimate and its interval."
  ),
  otherVersion = paste(
    "The diary differs from the estimate. It was made today, and the measures by another version",
    "of the package."
  ),
  otherData = paste(
    "The diary differs from the estimate. The participant's GPS data have changed since the",
    "measures were made."
  ),
  mapsWithheld = "Maps were withheld from this report.",
  mapLeftOut = "This day's map was left out, to keep the file under 10 MB.",
  diaryLeftOut = "This day's diary was left out, to keep the file under 10 MB.",
  measuresLeftOut = "The earlier days were left out, to keep the file under 10 MB.",
  noPosition = "No position is known on this day.",
  notAsked = "This participant's diaries and maps were not asked for in this report.",
  notGiven = paste(
    "There are no diaries or maps, since the GPS data were not at hand when this report was",
    "written."
  )
)

# The ids whose diaries are wanted.
check_viewer <- function(viewer, ids, study) {
  if (!is.character(viewer) || !study) {
    return(ids[check_flag(viewer)])
  }
  unknown <- setdiff(viewer, ids)
  if (length(unknown)) {
    fail("`viewer` names people who are not in the study: ", some_of(unknown), ".")
  }
  viewer
}

# A list of the `ids` whose diaries are wanted, and a function that gives the `input` of
# person_diary() for one of them. That is NULL if the study's fixes cannot be found.
study_day_sources <- function(x, viewer, fixes) {
  ids <- check_viewer(viewer, study_status(x)$id, TRUE)
  inputs <- if (!is.null(fixes)) {
    study_sources(x, fixes)
  } else if (length(ids)) {
    tryCatch(study_sources(x), mobimpute_error = function(error) {
      inform(
        "The report has no diaries or maps, since ",
        if (is.character(attr(x, "path"))) "the study's files could not be read again" else
          "the study does not hold its fixes",
        ". Give them in `fixes`."
      )
      NULL
    })
  }
  list(ids = ids, input = if (!is.null(inputs)) function(id) measured_input(x, id, inputs))
}

# The packed `diary` and `map` of a person's `dates` in `room` bytes, and the first day of each if
# not all fit. Or else `noDiary`, with the reason.
person_days <- function(facts, person, dates, sources, maps, room) {
  id <- facts$people$id[person]
  if (!id %in% sources$ids || is.null(sources$input)) {
    return(list(noDiary = day_texts[[if (id %in% sources$ids) "notGiven" else "notAsked"]]))
  }
  found <- tryCatch(quietly(read_days(sources$input(id), dates, maps)), mobimpute_error = identity)
  if (inherits(found, "error")) {
    cause <- plain_text(conditionMessage(found), facts$unread)
    return(list(noDiary = paste("The GPS data could not be read again for the diaries.", cause)))
  }
  fit <- function(tables, room) {
    age <- function(table) max(dates) - table$day
    packed <- pack_latest(room, max(dates) - dates, function(oldest) {
      lapply(tables, function(table) take_rows(table, which(age(table) <= oldest)))
    })
    first <- max(dates) - packed$oldest
    list(text = packed$text, first = if (first > min(dates)) first)
  }
  diary <- fit(diary_tables(found), room)
  map <- if (maps && is.null(diary$first)) {
    fit(map_tables(found), room - nchar(diary$text))
  } else if (maps) {
    list(first = max(dates) + 1)
  }
  list(
    diary = diary$text, diaryFrom = diary$first, map = map$text, mapsFrom = map$first,
    caveat = diary_caveat(facts, person, found$last_fix)
  )
}

# Why a person's diary may not have the draws of their measures; NULL if it has.
diary_caveat <- function(facts, person, last_fix) {
  holds <- c(
    otherVersion = !identical(facts$version, package_release()),
    otherData = isTRUE(abs(as.double(facts$people[["last_fix"]][person]) - last_fix) > 600)
  )
  if (any(holds)) day_texts[[names(which(holds))[1]]]
}
