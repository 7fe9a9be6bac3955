# Who is who: lays out invented people's files under many kinds of name, and counts the layouts that
# read_gps() gets wrong without a word. Rscript bench/people-layouts.R [SEED] [--list]

library(mobimpute)
arguments <- commandArgs(trailingOnly = TRUE)
set.seed(as.integer(c(grep("^[0-9]+$", arguments, value = TRUE), 1)[1]))
monday <- 1714953600

# Two days at home and at work, or one ride from home. The accuracy marks whose fix it is.
piece <- function(person, day, is_ride) {
  hours <- if (is_ride) 8 + 0:59 / 60 else 0:95 / 2
  away <- if (is_ride) sin(pi * (hours - 8)) else as.double(hours %% 24 >= 9 & hours %% 24 < 17)
  bearing <- if (is_ride) stats::runif(1, 0, 2 * pi) else person
  data.frame(
    timestamp = monday + 86400 * day + 3600 * hours + person,
    latitude = 41 + 0.03 * person + 0.05 * away * cos(bearing) + stats::rnorm(hours, 0, 1e-4),
    longitude = -73 + 0.05 * away * sin(bearing) + stats::rnorm(hours, 0, 1e-4),
    accuracy = person
  )
}

ids <- list(
  c("p1", "p2", "p3"), c("001", "002", "003"), c("ann", "bob", "cyd"), c("1", "2", "3"),
  c("k3x9qa", "m2z7wb", "r8t1yc"), c("2021", "2022", "2023"), c("2023-01", "2023-02", "2023-03"),
  c("1000000001", "1000000002", "1000000003"), c("20240101", "20240102", "20240103"),
  c("day1", "day2", "day3"), c("April", "May", "June"), c("1001", "1002", "1003")
)
pieces <- list(
  c("2024-05-06", "2024-05-13", "2024-05-20"), c("part1", "part2", "part3"), c("a", "b", "c"),
  c("11340123457", "11341358034", "11342592611"), c("997234577", "998469154", "1000938308"),
  c("spring", "summer", "autumn"), c("01", "02", "03"), c("iphone", "pixel", "garmin"),
  c("s1", "s2", "s3")
)
paths <- function(form, id, name) {
  paste0(sub("PIECE", name, sub("ID", id, form, fixed = TRUE), fixed = TRUE), ".csv")
}
grid <- function(forms, id, name, timing) {
  expand.grid(
    form = forms, id = id, name = name, timing = timing, is_ride = c(FALSE, TRUE),
    stringsAsFactors = FALSE
  )
}
timings <- c("at once", "in turn")
layouts <- rbind(
  grid(c("ID", "ID/data", "ID/gps/data", "study/gps/ID"), seq_along(ids), NA, timings),
  grid(c("ID/PIECE", "ID/gps/PIECE", "ID_PIECE"), seq_along(ids), seq_along(pieces), timings),
  grid(c("PIECE", "PIECE/data", "activities/PIECE"), NA, seq_along(pieces), "in turn")
)

outcome <- function(form, id, name, timing, is_ride) {
  root <- file.path(tempfile(), "download")
  on.exit(unlink(dirname(root), recursive = TRUE))
  people <- if (is.na(id)) "" else ids[[id]]
  parts <- if (is.na(name)) "" else pieces[[name]]
  for (person in seq_along(people)) {
    for (part in seq_along(parts)) {
      file <- file.path(root, paths(form, people[person], parts[part]))
      dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
      day <- 7 * part + if (timing == "in turn") 30 * person else 0
      utils::write.csv(piece(person, day, is_ride), file, row.names = FALSE)
    }
  }
  told <- FALSE
  hear <- function(said) {
    told <<- told || grepl("id_pattern|one_person|several people", conditionMessage(said))
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  fixes <- tryCatch(
    withCallingHandlers(read_gps(root, threads = 1), message = hear, warning = hear),
    error = function(error) NULL
  )
  found <- if (is.null(fixes$id)) rep("", NROW(fixes)) else fixes$id
  counts <- lengths(lapply(list(found, fixes$accuracy, paste(found, fixes$accuracy)), unique))
  verdict <- if (all(counts == length(people))) "right" else "wrong"
  verdict <- paste(verdict, if (told) "and said" else "silently")
  data.frame(
    outcome = if (is.null(fixes)) "refused" else verdict,
    example = paths(form, people[1], parts[1]), found = toString(utils::head(unique(found), 3))
  )
}

results <- cbind(layouts, do.call(rbind, .mapply(outcome, layouts, NULL)))
if ("--list" %in% arguments) {
  utils::write.csv(results[c("example", "timing", "is_ride", "outcome", "found")], stdout())
} else {
  print(table(results$outcome))
}
