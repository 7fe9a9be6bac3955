# nolint start: object_name_linter.

#' The donors of a mobility matrix
#'
#' `InitializeParams()` lists the flights and pauses that [SimulateMobilityGaps()] borrows from.
#' `MobmatQualityOK()` tells whether there are any.
#'
#' @param out,mobmat A [mobility matrix][gpsmobility], with its rows in order of time.
#' @param obj Not used: the answer comes from `mobmat`.
#' @return `InitializeParams()` gives a list:
#'
#'   | element | content |
#'   |---|---|
#'   | `ID1` to `ID4` | the row numbers of flights, pauses, points and gaps |
#'   | `ID1p1` | the rows that follow a flight |
#'   | `allts` | each row's middle time; `NA` for a point |
#'   | `ind11`, `ind12` | those of `ID1p1` that are flights, and pauses |
#'   | `phatall` | the proportion of pauses among these; failing any, among all flights and pauses |
#'   | `fd`, `ft`, `fa`, `fts` | each flight's length, duration, angle (0 to 2 pi) and start time |
#'   | `pt`, `pts` | each pause's duration and start time |
#'   | `fxs`, `fys`, `pxs`, `pys`, `allxs`, `allys` | where flights, pauses and all rows start |
#'
#'   `MobmatQualityOK()` gives `""`, or a sentence that says what is lacking.
#' @examples
#' mobmat <- rbind(c(1, 0, 0, 0, 30, 40, 10), c(2, 30, 40, 10, NA, NA, 70))
#' obj <- InitializeParams(mobmat)
#' str(obj)
#' MobmatQualityOK(mobmat, obj)
#' @export
InitializeParams <- function(out) {
  rows <- as.data.frame(check_mobmat(out))
  ids <- lapply(c(ID1 = 1, ID2 = 2, ID3 = 3, ID4 = 4), function(code) which(rows$Code == code))
  flights <- take_rows(rows, ids$ID1)
  pauses <- take_rows(rows, ids$ID2)
  sequels <- ids$ID1[ids$ID1 < nrow(rows)] + 1
  follows <- rows$Code[sequels]
  step <- complex(real = flights$x1 - flights$x0, imaginary = flights$y1 - flights$y0)
  codes <- if (any(follows <= 2)) follows else rows$Code
  c(ids, list(
    ID1p1 = sequels, allts = (rows$t0 + rows$t1) / 2,
    ind11 = sequels[follows == 1], ind12 = sequels[follows == 2],
    phatall = sum(codes == 2) / sum(codes <= 2),
    fd = Mod(step), ft = flights$t1 - flights$t0, fa = Arg(step) %% (2 * pi), fts = flights$t0,
    pt = pauses$t1 - pauses$t0, pts = pauses$t0,
    fxs = flights$x0, fys = flights$y0, pxs = pauses$x0, pys = pauses$y0,
    allxs = rows$x0, allys = rows$y0
  ))
}

#' @rdname InitializeParams
#' @export
MobmatQualityOK <- function(mobmat, obj) {
  lacking <- c("flights", "pauses")[!1:2 %in% check_mobmat(mobmat)[, "Code"]]
  if (length(lacking)) paste0("There are no ", paste(lacking, collapse = " and no "), ".") else ""
}

# nolint end

donor_groups <- list(
  flights = c("fd", "ft", "fa", "fts", "fxs", "fys"), pauses = c("pt", "pts", "pxs", "pys"),
  rows = c("allts", "allxs", "allys")
)

donor_names <- c(unlist(donor_groups, use.names = FALSE), "ind11", "ind12")

# The fields of `obj` that the engine needs, with `all*` cut down to the events after a flight.
donor_fields <- function(obj) {
  if (!is.list(obj) || !all(donor_names %in% names(obj))) {
    fail("`obj` must be a list from InitializeParams().")
  }
  check <- function(value, name) {
    if (length(value) && !is.numeric(value)) {
      fail("The donors' `", name, "` must be numeric, not ", shown(value), ".")
    }
    as.double(value)
  }
  fields <- Map(check, obj[donor_names], donor_names)
  for (group in donor_groups) {
    if (length(unique(lengths(fields[group]))) > 1) {
      fail("The donors' ", toString(paste0("`", group, "`")), " must be equally long.")
    }
  }
  sequels <- c(fields$ind11, fields$ind12)
  if (!all(sequels %in% seq_along(fields$allts))) {
    fail("The donors' `ind11` and `ind12` must be positions in `allts`.")
  }
  fields[donor_groups$rows] <- lapply(fields[donor_groups$rows], `[`, sequels)
  if (!isTRUE(all(abs(unlist(fields)) <= 1e11))) {
    fail("The donors have a missing value, or one too large for metres or seconds.")
  }
  c(fields, list(is_pause = rep(c(0, 1), lengths(fields[c("ind11", "ind12")]))))
}
