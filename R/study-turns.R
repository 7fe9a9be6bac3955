# Runs that share a store take turns. The turn is a folder, because making one is atomic on every
# file system, also on those that refuse locks. The system's lock is taken first where there is one:
# it ends with its process, so a run that was killed holds nobody up.

# Seconds after which a turn is taken to be that of a run that was killed.
longest_turn <- 300

# With `tell`, says so if the system gives no lock.
with_store_lock <- function(output, code, tell = FALSE) {
  deadline <- Sys.time() + getOption("mobimpute.lock_wait", 600)
  lock <- system_lock(output)
  locked <- !inherits(lock, "condition")
  on.exit(if (locked) filelock::unlock(lock))
  if (!locked && tell) {
    inform(
      "The system gives no lock on `output` (", conditionMessage(lock), "), so runs take turns ",
      "by its folder .turn. A run that is killed may hold up the next for ", longest_turn / 60,
      " minutes."
    )
  }
  turn <- take_turn(output, locked, deadline)
  on.exit(unlink(turn, recursive = TRUE, expand = FALSE), add = TRUE, after = FALSE)
  code
}

# The lock, or the condition that says why there is none.
system_lock <- function(output) {
  file <- file.path(output, ".lock")
  # filelock would make it for its owner alone, and a team may share the folder.
  if (!file.exists(file)) {
    or_null(file.create(file))
  }
  wait <- 1000 * getOption("mobimpute.lock_wait", 600)
  or_problem(filelock::lock(file, timeout = wait)) %||% stop_waiting(output)
}

stop_waiting <- function(output) {
  fail("Another run has held the lock on ", output, " for too long. Try again when it has ended.")
}

take_turn <- function(output, locked, deadline) {
  turn <- file.path(output, ".turn")
  refusals <- 0
  while (!dir.create(turn, showWarnings = FALSE)) {
    # Once may be chance: the other run's turn has just ended.
    refusals <- if (dir.exists(turn)) 0 else refusals + 1
    if (refusals == 5) {
      fail("Cannot write in ", output, ". Is it read-only, or the disk full?")
    }
    if (!end_abandoned_turn(turn, locked)) {
      if (Sys.time() > deadline) stop_waiting(output)
      Sys.sleep(0.05)
    }
  }
  or_null(writeLines(c(Sys.info()[["nodename"]], Sys.getpid(), locked), file.path(turn, "holder")))
  turn
}

end_abandoned_turn <- function(turn, locked) {
  began <- file.mtime(turn)
  holder <- or_null(readLines(file.path(turn, "holder")))
  here <- length(holder) == 3 && holder[1] == Sys.info()[["nodename"]]
  gone <- here && (locked && holder[3] == "TRUE" || has_exited(holder[2]))
  old <- isTRUE(began < Sys.time() - longest_turn)
  # The new name is that of this very turn, so only one of those who wait can end it.
  ended <- sprintf("%s-%.6f", turn, as.double(began))
  (gone || old) && identical(began, file.mtime(turn)) && isTRUE(or_null(file.rename(turn, ended)))
}

has_exited <- function(process) {
  dir.exists("/proc/self") && !dir.exists(file.path("/proc", process))
}
