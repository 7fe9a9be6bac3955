# The degrees of freedom that each term of a model would have with complete data.

given_df <- function(df, terms, found) {
  if (is.null(df)) {
    return(found)
  }
  if (is.null(names(df)) || length(df) == 1 && names(df) == "df" && !"df" %in% terms) {
    return(check_number(df, positive = TRUE, infinite = TRUE))
  }
  unknown <- setdiff(names(df), terms)
  if (length(unknown)) {
    fail("`df` names no term of the model: ", some_of(unknown), ".", did_you_mean(unknown, terms))
  }
  given <- vapply(df, check_number, 0, positive = TRUE, infinite = TRUE, name = "df")
  replace(found, match(names(df), terms), given)
}

term_df <- function(fit, terms) {
  residual <- tryCatch(stats::df.residual(fit), error = function(error) NULL)
  df <- rep(if (is_number(residual, FALSE, TRUE)) residual else Inf, length(terms))
  own <- if (inherits(fit, c("lme", "gls"))) {
    nlme_df(fit, terms)
  } else if (inherits(fit, "lmerModLmerTest")) {
    as.matrix(stats::coef(summary(fit)))[terms, "df"]
  } else if (inherits(fit, "merMod")) {
    contained_df(lme4::getME(fit, "X"), lapply(lme4::getME(fit, "Ztlist"), lme4_effect))
  } else if (inherits(fit, "geeglm")) {
    cluster_df(fit$geese$X, fit$geese$clusz)
  }
  if (!is.null(names(own))) {
    own <- own[terms]
  }
  pmax(pmin(df, unname(own %||% Inf), na.rm = TRUE), 1)
}

# From a sparse matrix with a row for each group, and one entry in each column.
lme4_effect <- function(effect) {
  list(
    group = as.vector(seq_len(nrow(effect)) %*% (effect != 0)),
    values = as.vector(rep(1, nrow(effect)) %*% effect)
  )
}

# nlme's own degrees of freedom ignore random slopes, and those of gls() ignore its groups.
nlme_df <- function(fit, terms) {
  own <- fit[["fixDF"]]$X[terms] %||% (fit$dims$N - fit$dims$p)
  if (is.null(fit[["groups"]])) {
    return(own)
  }
  contained <- or_null(nlme_contained_df(fit)[terms])
  if (is.null(contained) || anyNA(contained)) {
    # Without the data, every term may vary only between the outermost groups.
    contained <- length(unique(as.data.frame(fit$groups)[[1]])) - length(terms)
  }
  pmin(unname(own), unname(contained))
}

nlme_contained_df <- function(fit) {
  formula <- stats::formula(fit)
  data <- as.data.frame(fit[["data"]] %||% eval(fit$call$data, environment(formula)))
  rows <- match(rownames(as.matrix(fit$residuals)), rownames(data))
  data <- droplevels(data[rows, , drop = FALSE])
  groups <- as.data.frame(fit$groups)
  random <- fit$modelStruct$reStruct
  effects <- if (is.null(random)) {
    list(list(group = groups[[1]], values = rep(1, nrow(data))))
  } else {
    columns <- stats::model.matrix(random, data)
    level <- rep(names(random), attr(columns, "ncols"))
    lapply(seq_along(level), function(i) list(group = groups[[level[i]]], values = columns[, i]))
  }
  variables <- rownames(attr(stats::terms(formula), "factors"))
  contrasts <- fit$contrasts[names(fit$contrasts) %in% variables]
  contained_df(stats::model.matrix(formula[-2], data, contrasts.arg = contrasts), effects)
}

# Each of `effects` is a random effect: its `group` and `values` in each row. It contains a column
# of `design` that is, within each group, a multiple of the effect's own.
contained_df <- function(design, effects) {
  each <- lapply(effects, function(effect) {
    sizes <- as.vector(rowsum(effect$values^2, effect$group))
    explained <- colSums(rowsum(design * effect$values, effect$group)^2 / pmax(sizes, 1e-300))
    contained <- explained > (1 - 1e-10) * colSums(design^2)
    ifelse(contained, sum(sizes > 0) - sum(contained), Inf)
  })
  stats::setNames(Reduce(pmin, each), colnames(design))
}

# A sandwich variance rests on one score for each cluster, whatever the term.
cluster_df <- function(design, sizes) {
  first <- rep(cumsum(sizes) - sizes + 1, sizes)
  length(sizes) - sum(colSums(design != design[first, , drop = FALSE]) == 0)
}
