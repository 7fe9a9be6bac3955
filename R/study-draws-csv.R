# A store's tables for use outside R: local times, and the draws.

# `table` has rows of the `study`. Windows that are not days get their times on the local clock.
with_local_times <- function(table, study) {
  table <- plain_frame(table)
  if (!inherits(table[["start"]], "POSIXct")) {
    return(table)
  }
  local <- list(local_start = as.double(table$start), local_end = as.double(table$end))
  people <- split(seq_len(nrow(table)), table$id)
  zones <- own_settings(list(tz = attr(study, "settings")[["tz"]]), names(people))
  for (i in seq_along(people)) {
    rows <- people[[i]]
    clock <- local_clock(check_tz(zones[[i]]$tz), range(local[[1]][rows], local[[2]][rows]))
    local <- lapply(local, function(time) replace(time, rows, local_time(clock, time[rows])))
  }
  local <- lapply(local, function(time) format(.POSIXct(round(time), "UTC"), "%Y-%m-%d %H:%M:%S"))
  new_frame(c(table, local[setdiff(names(local), names(table))]))
}

# Draws of earlier settings must not stay beside the new measures.
store_draws <- function(study, output) {
  file <- file.path(output, "draws.csv")
  if (NROW(attr(study, "draws", exact = TRUE))) {
    write_whole(file, function(part) write_draws(study, part))
  } else if (file.exists(file) && startsWith(c(readLines(file, 1), "")[1], "\"imp\",\"window\"")) {
    file.remove(file)
  }
}

# One participant at a time, since the text of all would take much memory.
write_draws <- function(study, file) {
  draws <- attr(study, "draws", exact = TRUE)
  windows <- with_local_times(study, study)
  in_study <- split(seq_len(nrow(windows)), windows$id)
  connection <- file(file, "wb")
  bytes <- 0
  tryCatch(finally = close(connection), {
    for (rows in split(seq_len(nrow(draws)), factor(draws$id, unique(draws$id)))) {
      table <- long_draws(take_rows(draws, rows), windows, in_study[[draws$id[rows[1]]]])
      lines <- do.call(paste, c(unname(lapply(table, csv_cells)), sep = ","))
      lines <- c(if (!bytes) paste(csv_text(names(table)), collapse = ","), lines)
      writeLines(lines, connection, useBytes = TRUE)
      bytes <- bytes + sum(nchar(lines, "bytes") + 1)
    }
  })
  if (!isTRUE(file.size(file) == bytes)) stop(incomplete_write)
}

# Stata's style flong, for one participant's `draws`, whose windows are those `rows` of `windows`.
# It begins with the data before imputation: `imp` is 0, and a value that differs between the draws
# is missing.
long_draws <- function(draws, windows, rows) {
  count <- nrow(draws) / length(rows)
  table <- take_rows(draws, c(seq_along(rows), seq_len(nrow(draws))))
  for (name in measure_columns(draws)) {
    values <- matrix(draws[[name]], length(rows))
    agree <- rowSums(values == values[, 1], na.rm = TRUE) == count
    table[[name]][which(!agree)] <- NA
  }
  window <- rep(rows, count + 1)
  added <- setdiff(intersect(c("valid", "local_start", "local_end"), names(windows)), names(table))
  table <- c(
    list(imp = c(integer(length(rows)), draws$.imp), window = window),
    table[names(table) != ".imp"], take_rows(windows[added], window)
  )
  table <- lapply(table, function(column) if (is.logical(column)) column + 0 else column)
  stats::setNames(table, make.unique(names(table), "_"))
}
