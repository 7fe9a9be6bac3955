# Records were counted outside R: lines, <trkpt> tags, and Google's positions and ends of segments.
# A point that two segments share, at one time and within 100 m, counts once.
samples <- c(
  "continuous/20250531.gpx.gz" = 2567, "continuous/20250601.gpx.gz" = 2463,
  "continuous/20250617.gpx.gz" = 2289, "continuous/20250618.gpx.gz" = 2213,
  "continuous/20250619.gpx.gz" = 1483, "continuous/extrasensory.csv.gz" = 3960,
  "formats/aware/niimpy-gps.csv" = 1499, "formats/beiwe-2021" = 9 + 14 + 10,
  "formats/geolife" = 908 + 244, "formats/google/Records.json" = 95,
  "formats/google/timeline_from_android_randomized.json" = 80 + 2 * 12 + 3 - 15,
  "formats/google/timeline_from_ios_randomized.json" = 2 * 50 - 35,
  "formats/gpslogger/medium.csv" = 197, "formats/gpx/20170708-154835-Run.gpx.gz" = 5104,
  "formats/gpx/gpx_track_multiple_segments.gpx" = 43, "formats/movebank/leroy.csv.gz" = 1990,
  "formats/owntracks/2024-03.rec" = 9, "formats/studentlife/gps_u00.csv.gz" = 4316,
  "formats/studentlife/gps_u08.csv.gz" = 6192, "formats/studentlife/gps_u12.csv.gz" = 6547
)

for (name in names(samples)) {
  test_that(paste(name, "is read whole and measured"), {
    path <- shared_path("data", name)
    fixes <- read_quietly(path)
    dropped <- drops(fixes)
    expect_equal(nrow(fixes) + sum(dropped), samples[[name]])
    redundant <- c("repeat", "no coordinates", "visit within a visit")
    expect_lte(sum(dropped[!names(dropped) %in% redundant]), 3)
    expect_identical(range(quiet_measures(path)$date), as.Date(range(fixes$time)))
  })
}

test_that("the AWARE test file has no valid fixes", {
  path <- shared_path("data", "formats", "aware", "phone_locations_raw.csv")
  expect_error(read_gps(path), "no valid fixes.*36 of its 52", class = "mobimpute_no_fixes")
})

test_that("swapped coordinates are refused, also where some land on the globe", {
  swapped <- transform(walk_fixes(30), latitude = 89.9995 + 1:30 / 1e4)
  expect_error(read_gps(file_of(beiwe_lines(swapped))), "25 of its 30 .* swapped")
})
