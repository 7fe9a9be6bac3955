# A raster as a field: a plain list, which can be hashed and sent to a worker.

# The values of a larger raster stay in its files.
most_raster_values <- 2.5e7

raster_field <- function(raster, name, most = most_raster_values) {
  refuse <- function(...) fail("The exposure ", shown(name), " ", ...)
  if (!requireNamespace("terra", quietly = TRUE)) {
    refuse("needs the package terra. Please install it.")
  }
  if (is.character(raster)) {
    # GDAL would also take an address on the network.
    if (!file.exists(raster)) refuse("is no file: ", shown(raster), ".")
    raster <- or_null(terra::rast(normalizePath(raster))) %||% refuse("is no file of a raster.")
  }
  if (!terra::hasValues(raster)) {
    refuse("has no values.")
  } else if (!nzchar(terra::crs(raster))) {
    refuse("has no coordinate system. Set it with terra::crs().")
  } else if (any(terra::is.factor(raster))) {
    refuse("has categories, which have no mean. Give a raster of 0 and 1 for one of them.")
  }
  field <- list(
    size = dim(raster)[1:2], extent = as.vector(terra::ext(raster)), crs = terra::crs(raster),
    degrees = isTRUE(terra::is.lonlat(raster)), edges = layer_edges(raster, refuse)
  )
  if (prod(dim(raster)) <= most || any(terra::inMemory(raster))) {
    return(c(field, list(values = unname(terra::values(raster, mat = TRUE)))))
  }
  layers <- terra::sources(raster, bands = TRUE)
  field$files <- list(
    source = layers$source, band = layers$bands, scale = unname(terra::scoff(raster)),
    missing = terra::NAflag(raster), state = file_state(layers$source)
  )
  if (any(dim(reopened(field$files))[1:2] != field$size)) {
    refuse("is a window on a larger file. Crop it with terra::crop().")
  }
  field
}

# GDAL names a variable of a file as NETCDF:"path":name.
file_state <- function(sources) {
  facts <- file.info(unique(sub("^[A-Z0-9]+:\"(.*)\":.*", "\\1", sources)))
  c(facts$size, as.double(facts$mtime))
}

reopened <- function(files) {
  runs <- rle(files$source)
  bands <- split(files$band, rep(seq_along(runs$values), runs$lengths))
  parts <- Map(function(file, own) terra::rast(file)[[own]], runs$values, bands)
  raster <- do.call(c, unname(parts))
  terra::scoff(raster) <- files$scale
  if (!all(is.na(files$missing))) terra::NAflag(raster) <- files$missing
  raster
}

# When each layer begins, and when the last ends: Dates or POSIXct. NULL for one layer.
layer_edges <- function(raster, refuse) {
  if (terra::nlyr(raster) == 1) {
    return(NULL)
  }
  time <- terra::time(raster)
  step <- terra::timeInfo(raster)$step
  if (is.numeric(time) && any(step %in% c("years", "yearmonths")) && !anyNA(time)) {
    months <- round(12 * time)
    time <- as.Date(sprintf("%04d-%02d-01", months %/% 12, months %% 12 + 1))
  }
  if (!inherits(time, c("Date", "POSIXct")) || anyNA(time) || is.unsorted(time, strictly = TRUE)) {
    refuse(
      "has ", terra::nlyr(raster), " layers, so it needs their dates or times, ascending, in ",
      "terra::time(). Or give one layer."
    )
  }
  c(time, next_step(utils::tail(time, 2)))
}

# What follows the two times `last`. Months differ in length.
next_step <- function(last) {
  parts <- as.POSIXlt(last)
  months <- diff(12 * parts$year + parts$mon)
  if (months > 0 && diff(parts$mday) == 0) {
    seq(last[2], by = paste(months, "months"), length.out = 2)[2]
  } else {
    last[2] + diff(as.double(last))
  }
}

raster_reader <- function(field, clock) {
  edges <- as.double(field$edges)
  if (inherits(field$edges, "Date")) {
    edges <- far_instant(clock, floor(edges) * 86400)
  }
  raster <- if (!is.null(field$files)) reopened(field$files)
  function(points) {
    cells <- raster_cells(field, points$latitude, points$longitude)
    layers <- if (length(edges)) findInterval(points$time, edges) else rep(1L, length(cells))
    layers[layers == 0 | layers == length(edges)] <- NA
    if (is.null(raster)) {
      field$values[cells + (layers - 1) * nrow(field$values)]
    } else {
      values_in_files(raster, cells, layers)
    }
  }
}

values_in_files <- function(raster, cells, layers) {
  values <- rep(NA_real_, length(cells))
  for (rows in split(which(!is.na(cells)), layers[!is.na(cells)])) {
    distinct <- unique(cells[rows])
    found <- terra::extract(raster[[layers[rows[1]]]], distinct)[[1]]
    values[rows] <- found[match(cells[rows], distinct)]
  }
  values
}

# The number of the cell that holds each position, by row from the top; NA outside.
raster_cells <- function(field, latitude, longitude) {
  xy <- projected(longitude, latitude, field$crs)
  box <- field$extent
  # Climate models count longitude from 0 to 360.
  east <- if (field$degrees) (Re(xy) - box[1]) %% 360 else Re(xy) - box[1]
  column <- floor(east / (box[2] - box[1]) * field$size[2])
  row <- floor((box[4] - Im(xy)) / (box[4] - box[3]) * field$size[1])
  inside <- column >= 0 & column < field$size[2] & row >= 0 & row < field$size[1]
  replace(row * field$size[2] + column + 1, is.na(inside) | !inside, NA)
}

# Coordinates in `crs`, as x + iy. Projecting every point would take longer than the imputation. So
# the projection is taken as linear within each square of 0.01 degrees, which errs by centimetres.
# Where it is not, as at the edge of a map, the points themselves are projected.
projected <- function(longitude, latitude, crs) {
  exact <- function(longitude, latitude) {
    xy <- suppressWarnings(terra::project(cbind(longitude, latitude), "OGC:CRS84", crs))
    complex(real = xy[, 1], imaginary = xy[, 2])
  }
  east <- floor(100 * longitude) + 0.5
  north <- floor(100 * latitude) + 0.5
  key <- as.integer(east + 18000) * 18001L + as.integer(north + 9000)
  first <- which(!duplicated(key))
  square <- match(key, key[first])
  # The middle of each square, and of its east, west, north and south sides.
  at <- matrix(ncol = 5, exact(
    c(outer(east[first], c(0, 0.5, -0.5, 0, 0), `+`)) / 100,
    c(outer(north[first], c(0, 0, 0, 0.5, -0.5), `+`)) / 100
  ))
  eastward <- at[, 2] - at[, 3]
  northward <- at[, 4] - at[, 5]
  bend <- Mod(at[, 2] + at[, 3] - 2 * at[, 1]) + Mod(at[, 4] + at[, 5] - 2 * at[, 1])
  linear <- bend < 2e-4 * pmin(Mod(eastward), Mod(northward))
  xy <- at[square, 1] + (100 * longitude - east) * eastward[square] +
    (100 * latitude - north) * northward[square]
  rest <- which(!(linear %in% TRUE)[square])
  if (length(rest)) replace(xy, rest, exact(longitude[rest], latitude[rest])) else xy
}
