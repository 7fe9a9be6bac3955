#' Read GPS fixes
#'
#' Reads a download as it is: files, folders, zip archives or a data frame. The format is told from
#' the content. Fixes that cannot be true are dropped and counted. Every function that takes a path
#' reads it this way, and accepts these arguments.
#'
#' @section Formats:
#' | Source | What is read |
#' |---|---|
#' | Beiwe | A file, a participant's folder, a study folder or the zip; other streams are ignored |
#' | AWARE, RAPIDS, StudentLife, GPSLogger | Their CSV files; AWARE Micro's JSON in a column |
#' | Ethica (Avicenna) | CSV; a reused reading counts at its `record_time` |
#' | Sensus | JSON; locations and visits. The uploads of one `DeviceId` are one person's |
#' | Movebank | Its CSV files, whose times are in UTC |
#' | mindLAMP | JSON; events of `lamp.gps`, where an accuracy of 0 is unknown |
#' | GPX 1.0 and 1.1 | Track points, but not waypoints or routes |
#' | TCX, KML, KMZ | Track points, KML's timed points, and its time spans that are visits |
#' | NMEA 0183 | RMC, GGA and GLL, dated by an RMC or ZDA of the same session |
#' | Loggers' tables | Unsigned degrees, with `N/S` and `E/W` as columns or suffixes; Columbus |
#' | Garmin's FIT as a table | `position_lat` and `position_long`, in degrees or semicircles |
#' | CARP, m-Path Sense | Records of location, also from a list that was never closed |
#' | Google `Records.json` | Every location |
#' | Google Timeline (Android, iOS) | Positions, path points, visits, both ends of each trip |
#' | Google Semantic Location History | The same, alone or beside `Records.json` in a Takeout |
#' | Google `Timeline Edits.json` | Raw positions, visits and trips; the user's corrections count |
#' | OwnTracks | `.rec` and JSON; records of type `location` |
#' | Geolife | `.plt` |
#' | Any table | Delimited text (`,` `;` `\|` or tabs); `.xlsx`; JSON and JSON Lines |
#' | GeoJSON | Points, and lines with a list of times, such as `coordTimes` |
#' | R | Data frames, tibbles, data.tables and `sf` points |
#'
#' Any file may be compressed with gzip or Zstandard. Archives are read in place, also within each
#' other. Text may be in UTF-8, UTF-16 or Windows-1252, with title rows, decimal commas and rows in
#' any order. For FIT, SQLite, GeoPackage, shapefile, Parquet, SPSS and Stata files, the message
#' gives the line of R that reads them into a data frame. Every file under a path is either read or
#' listed by [dropped_fixes()], except hidden ones.
#'
#' Columns are found by their usual names in any letter case, such as `timestamp`, `time`, `lat`,
#' `double_latitude`, `lng`, `accuracy` and `participant_id`. A time is a count of seconds,
#' milliseconds, microseconds or nanoseconds since 1970, or a date with a clock time, in one column
#' or two. It is in UTC if it or its column's name says so; otherwise it needs an offset, or `tz`.
#' If a spreadsheet has rounded the times to `1.44436E+12`, another column of times is used, or the
#' file is refused. Dates such as `09/10/2015` need `date_order`, unless only one order fits the
#' file. Dates that are yet to come, or that look counted from another epoch or 1,024
#' weeks early, get a warning that says how to correct them.
#'
#' Columbus and MTK loggers (with a column `RCR`) and Garmin's tables keep UTC, and Garmin's seconds
#' count from 1989-12-31. To have such times read like any others, name their column in `columns`.
#'
#' One column may hold both coordinates as a WKT point, such as `POINT (13.4 52.5)`, or as PostGIS'
#' hexadecimal WKB. The columns of a table without a header are `V1`, `V2` and so on. Name them in
#' `columns`, since nothing in such a table tells latitude from longitude.
#'
#' In JSON, fixes may lie at any depth, as records or as parallel lists. They belong to the person
#' whom a record around them names, if that is itself in a list. Photos, saved places and Sensus'
#' other records merely carry coordinates, and are not read.
#'
#' @section Visits:
#' A row or record with a start and an end is a visit: a stay at its position for all that time.
#' The columns are found by names such as `start_time` and `end_time`, `arrival` and `departure`, or
#' `started_at` and `finished_at`. A duration will do for the end if its name has the unit, as in
#' `duration_min`. For other names give `columns = c(time = ..., stay_until = ...)`.
#'
#' A row is a single fix instead if it is a trip: its `type` or `mode` says so, or it has other
#' coordinates at its end. So are all rows if you give `columns = c(stay_until = NA)`, or if most
#' spans are those of something else: they last under two minutes, are shared by rows of different
#' times, or have the row's own time within them.
#'
#' @section People:
#' People are kept apart, in the column `id`. A file belongs to
#'
#' 1. the person whom its records name, in a column such as `participant_id`, `user` or `PTID`;
#' 2. else its folder, where folders differ: the `<id>` of `<id>/gps`, one that looks like an id
#'    (`p7`, `007`), or the innermost;
#' 3. else the part of its name that varies.
#'
#' Dates, counters (`day2`), general words (`gps`, `Morning_Run`) and sites (`site2`) name nobody,
#' and a file's name comes before its folder's if it looks more like an id, as in `boston/p7.csv`.
#'
#' Where names alone decide, the fixes check them:
#'
#' * Files or folders of different names are one person's if they do not overlap in time, and most
#'   have one home (within 250 m) or each continues the last. The home of a file is where it spends
#'   most time, or either end if it covers under 20 hours. Names that look like ids, and those that
#'   you have used in `id` or in a study's settings, are never joined.
#' * Those whose names differ only as dates or counters do are several people's if they are in
#'   different places at once. Up to four are compared.
#'
#' A message tells of each such join and split, and of names that the fixes leave in doubt.
#' `id_pattern` settles any layout, and `one_person = TRUE` joins everything.
#'
#' **Details.** A zip archive counts as a folder, and a `.kmz` or `.xlsx` as a file. One name in two
#' folders is two people, such as `boston/007`, unless it is the `<id>` of `<id>/gps`. A column
#' `id`, `study_id` or `device_id`, a workbook's sheets and JSON lists' keys name people where the
#' paths do not, or where one path holds several values; but up to three devices under one person's
#' name are their phones. An id in the records is not trusted if its files are in different places
#' at once, or have ids of their own and no place in common. You are told if an unused column splits
#' the fixes into separate traces, or if a trace switches between distant places for a while. One
#' that keeps switching is refused as probably that of several people. Ids that differ only in how
#' an accent is encoded are one id, and a spreadsheet's row of totals is nobody's.
#'
#' @section Cleaning:
#' Rows that cannot be used are always dropped: those that are unreadable, lack a time or
#' coordinates, lie off the globe, lack an id among several people, or have a local time that a
#' change of clocks leaves unclear. A file is refused if most of its positions, and at least ten,
#' lie off the globe. Longitudes up to 360 degrees east or west, as Beiwe's fuzzing makes them, are
#' brought into -180 to 180. Of a visit within a visit, such as a shop in a mall, the outer counts.
#' The other rules are the elements of `clean`:
#'
#' \describe{
#'   \item{`invalid = TRUE`}{Drops fixes at (0, 0) or with a negative accuracy, and those that
#'     their source marks: as no fix, void, estimated or simulated (in NMEA, in GPX, or in a column
#'     such as `valid`, `status` or `fix_mode`), as mock (`isMock` and the like), or as outliers in
#'     Movebank.}
#'   \item{`repeats = TRUE`}{Keeps only the most accurate of fixes that are within 100 m and less
#'     than 10 ms apart. A point that two segments of a Timeline share is not counted as dropped.}
#'   \item{`max_speed = 400`, `max_spike = 300`}{Drops spikes: up to `max_spike` seconds of fixes
#'     far away and straight back, where a step is over 1 km longer than `max_speed` metres a
#'     second and the fixes' accuracies allow. At either end of the trace it must be 100 km longer.
#'     Flights by plane are kept. An impossible jump of over 100 km that lasts, as when a
#'     reinstalled app fuzzes positions anew, is kept with a warning. `max_speed = Inf` turns these
#'     checks off, and `max_spike = 0` keeps the spikes.}
#'   \item{`stray_gap = 365 * 86400`}{Drops fixes from an unset clock: those separated from
#'     the main trace by more than `stray_gap` seconds that lie before the year 2000, or last up to
#'     15 minutes, or last up to a day and number under 1% of the main trace. A longer stretch
#'     that lies 1,024 weeks before another, as after a receiver's week rollover, is moved up to it.
#'     `Inf` leaves all dates as they are.}
#'   \item{`devices = TRUE`}{Keeps the devices of one person apart, as told by `deviceTag`,
#'     `device_id` or `device`. While two are in use, the fixes of the one that moves less, such as
#'     a tablet at home, are dropped. That is judged anew each time they part, so a person may swap
#'     phones; a device that someone else takes out while the person stays in is mistaken for
#'     theirs. A device is out of use after two days of silence, so an old phone and its replacement
#'     both count. One that mostly loses, and otherwise lies still, is dropped whole.}
#' }
#'
#' Reading drops only what is beyond doubt. Inaccurate fixes and other false positions are kept:
#' [mobility_trace()] weights the first by their accuracy, and sets the second aside.
#' `clean = FALSE` turns that search for false positions off too. A result of `read_gps()`
#' is not cleaned again unless you give `clean`.
#'
#' @section Limits:
#' A file is refused if a line is over 1 MB, a JSON record or XML element over 16 MB, or nesting
#' over 128 levels; if it unpacks to more than both 64 MB and 300 times its size; or if it is a
#' workbook over 1 GB. The header must be within the first 100 lines and 64 kB. Times must lie in
#' the years 1900 to 2199, and a person may have 500 million fixes. Archives may lie three deep. XML
#' entities are not expanded. Where memory is capped, as in a cluster's job, input that does not fit
#' is an error. Nothing is written to disk, except that [mobility_study()] keeps the rows of a large
#' table of several people in a temporary file, which no other process can open.
#'
#' @param path A character vector of files, folders and zip archives, or a data frame of fixes.
#' @param tz String: the time zone of times that have no offset, such as `"America/New_York"`. Or a
#'   data frame of `from` and `tz`, for a person who changes zones.
#' @param columns Named character vector: the input's names for any of `time`, `date`, `latitude`,
#'   `longitude`, `accuracy`, `id` and `stay_until`. `NA` ignores any but the time and the
#'   coordinates.
#' @param clean `TRUE`, `FALSE`, or a named list that changes some of the rules under Cleaning.
#' @param strict Flag: is a damaged file an error? Otherwise it is skipped with a warning.
#' @param threads Whole number of threads. `NULL` takes the option `mobimpute.threads`, or all
#'   cores.
#' @param id String: read only this person.
#' @param one_person Flag: take all the input as one person's, whatever its paths and columns say?
#' @param date_order String: `"dmy"`, `"mdy"` or `"ymd"`, for dates that do not begin with a year of
#'   four digits.
#' @param id_pattern String: a regular expression that finds the person in a file's path, whatever
#'   the records say. The id is its groups in parentheses, joined by `/`, or else the whole match:
#'   `"^[^/]+"` takes the first folder, and `"_(\\d+)\\.csv$"` the number that ends a file's name.
#'   It is tried on the path below `path`, written with `/`, and then with the folders above. Files
#'   that do not match are skipped with a warning. The syntax is Perl's, without look-around or
#'   back-references. It has no effect on a data frame.
#' @return A data frame of class `gps_fixes`, sorted by person and time: `time` (POSIXct, UTC),
#'   `latitude` and `longitude` (degrees), `accuracy` (metres, `NA` where unknown), and `id` (text)
#'   where the input names people. Where it states visits, as Google's exports do, a last column
#'   `stay_until` (POSIXct) has each visit's end in the row of its start, and `NA` elsewhere. A
#'   column of that name is read back as visits. [dropped_fixes()] tells what was left out.
#' @family reading and data quality
#' @concept digital phenotyping
#' @concept trajectory
#' @concept outlier
#' @concept import
#' @concept Beiwe
#' @concept GPX
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Time;Lat;Lon;Accuracy",
#'   "2024-03-01 09:00:00;52,5200;13,4050;8",
#'   "2024-03-01 09:00:00;52,5200;13,4050;8",
#'   "2024-03-01 09:00:10;0;0;8",
#'   "2024-03-01 09:00:20;52,5202;13,4053;12,5"
#' ), file)
#' fixes <- read_gps(file, tz = "Europe/Berlin")
#' fixes
#' dropped_fixes(fixes)
#'
#' read_gps(file, tz = "Europe/Berlin", clean = list(repeats = FALSE))
#'
#' walk <- data.frame(when = 1709280000 + 0:2, y = 52.52, x = 13.405 + 0:2 / 1e5)
#' read_gps(walk, columns = c(time = "when", latitude = "y", longitude = "x"))
#'
#' study <- tempfile()
#' dir.create(study)
#' file.copy(file, file.path(study, c("north-A17-old.csv", "north-A17-new.csv", "south-B02.csv")))
#' read_gps(study, tz = "Europe/Berlin", id_pattern = "-([A-Z][0-9]+)")
#' @export
read_gps <- function(path, tz = NULL, columns = NULL, clean = TRUE, strict = FALSE, threads = NULL,
                     id = NULL, one_person = FALSE, date_order = NULL, id_pattern = NULL) {
  if (missing(path)) {
    fail("`path` is needed: give a file, a folder or a data frame of fixes.")
  }
  keeps_all <- isFALSE(if (missing(clean)) attr(path, "clean", exact = TRUE) else clean)
  clean <- clean_rules(if (missing(clean)) !inherits(path, "gps_fixes") else clean)
  options <- read_options(columns, clean, strict, id, one_person, date_order, id_pattern)
  read <- read_people(path, tz, options, threads)
  fixes <- native(rs_fixes_take(lapply(read$people, `[[`, "handle")))
  fixes$time <- .POSIXct(fixes$time, "UTC")
  ids <- unlist(lapply(read$people, `[[`, "id"))
  if (length(ids)) {
    fixes$id <- rep(ids, vapply(read$people, `[[`, 0, "n"))
  }
  if (!is.null(fixes$stay_until)) {
    stated <- list(stay_until = .POSIXct(fixes$stay_until, "UTC"))
    fixes <- c(fixes[names(fixes) != "stay_until"], stated)
  }
  structure(new_frame(fixes, "gps_fixes"), dropped = read$dropped, clean = if (keeps_all) FALSE)
}

#' @rdname print-results
#' @export
print.gps_fixes <- function(x, n = 10, ...) {
  people <- length(unique(x[["id"]]))
  print_result(x, paste0("GPS fixes", if (people > 1) paste(" of", people, "people")), n)
}

# One person's fixes, held by the engine: `handle`, `dropped`, and `id` or NULL. It takes the
# arguments of read_gps().
hold_fixes <- function(x, tz = NULL, columns = NULL, clean = TRUE, strict = FALSE, threads = NULL,
                       id = NULL, one_person = FALSE, date_order = NULL, id_pattern = NULL) {
  clean <- clean_rules(if (missing(clean)) !inherits(x, "gps_fixes") else clean)
  options <- read_options(
    columns, clean, strict, id, one_person, date_order, id_pattern,
    only_one = TRUE
  )
  read <- read_people(x, tz, options, threads)
  person <- read$people[[1]]
  list(handle = person$handle, dropped = read$dropped, id = if (length(person$id)) person$id)
}

read_people <- function(x, tz, options, threads) {
  threads <- check_threads(threads)
  tz <- if (!is.null(tz)) check_tz(tz)
  share <- share_of(x, options$id)
  input <- share %||% if (is.data.frame(x)) native_frame(x, options) else native_paths(x)
  start <- if (is.data.frame(x)) rs_read_frame else rs_read_paths
  start <- if (is.null(share)) start else rs_read_share
  read <- await(start(input, options, threads), "Reading")
  # A table of offsets takes longer to make than most files take to read, and few need one.
  if (identical(read$refusal, "zone") && !is.null(tz)) {
    options$clock <- local_clock(tz, c(0, as.double(Sys.time()) + 10 * 365 * 86400))
    read <- await(start(input, options, threads), "Reading")
  }
  report_reading(stop_if_refused(read, options$id), x, tz, options)
}
