# Compares each exported column with the other tool's on the Beiwe month, for vignette("exposure").
#
#   Rscript bench/export.R --python=PYTHON [--keep=FOLDER] [--save=yes]
#
# That Python needs Forest, which is run for the hourly table unless FOLDER already has it. RAPIDS'
# Barnett provider is GPSmobility's code, so GPSmobility's own results stand for it: those of its
# straight lines, and for flights, which depend on the method, its GLR draw.
source("bench/experiment.R")

tz <- "America/New_York"
month <- beiwe_month()
fixes <- suppressMessages(read_gps(month))

forest_hours <- function(folder = option("keep", tempfile())) {
  file <- file.path(folder, "hourly", "month.csv")
  if (!file.exists(file)) {
    # Forest does not read names that begin with a space.
    for (path in list.files(month, full.names = TRUE)) {
      writeLines(gsub(", ", ",", readLines(path), fixed = TRUE), path)
    }
    script <- paste(
      "import sys; from forest.constants import Frequency;",
      "from forest.jasmine.traj2stats import gps_stats_main;",
      "gps_stats_main(*sys.argv[1:], Frequency.HOURLY, save_traj=False)"
    )
    study <- dirname(dirname(month))
    system2(option("python", "python3"), shQuote(c("-c", script, study, folder, tz)))
  }
  utils::read.csv(file)
}

gpsmobility_days <- function() {
  table <- function(name) utils::read.csv(reference_data("gpsmobility-1.5", name))
  days <- table("features-LI.csv")
  drawn <- table("measure-functions.csv")
  flights <- c("AvgFlightLen", "StdFlightLen", "AvgFlightDur", "StdFlightDur")
  days[flights] <- drawn[match(days$Date, drawn[[1]]), flights]
  stats::setNames(days, paste0("barnett_", tolower(names(days))))
}

# Both tables begin with the same window. They are matched in order, since Forest's labels slip
# when the clocks change. The first and last are partial, and are left out.
compared <- function(as, by, theirs) {
  tool <- mobimpute:::export_tool(as)
  columns <- tool$columns(by)
  request <- mobimpute:::new_request("mobility_export", fixes, tz, list(seed = 1))
  draws <- suppressMessages(mobimpute:::tool_draws(request, fixes, tool, by, columns))
  windows <- nrow(draws) / max(draws$.imp)
  rows <- seq(2, min(windows, nrow(theirs)) - 1)
  do.call(rbind, lapply(names(columns), function(column) {
    values <- as.double(attr(draws, "converted")[[column]])
    ours <- rowMeans(matrix(values, windows, max(draws$.imp)))
    formula <- columns[[column]]
    pairs <- if (column %in% names(theirs)) stats::na.omit(cbind(ours[rows], theirs[rows, column]))
    data.frame(
      tool = tool$name, by, column, windows = NROW(pairs),
      given = !column %in% names(tool$reasons),
      same = is.name(formula) && !all.vars(formula) %in% mobimpute:::peer_columns,
      ratio = if (length(pairs)) sum(pairs[, 1]) / sum(pairs[, 2]) else NA,
      correlation = if (length(pairs)) stats::cor(pairs)[1, 2] else NA
    )
  }))
}

scores <- rbind(
  compared("forest", "day", utils::read.csv(reference_data("forest-1.0", "month-daily.csv"))),
  compared("forest", "hour", forest_hours()),
  compared("rapids", "day", gpsmobility_days())
)
show_table(scores, "Our sum over theirs, and the correlation between windows:")
save_result(scores, "export")
