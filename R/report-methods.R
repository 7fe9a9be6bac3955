# The report's paragraph for a paper.

paper_kernels <- c("TL", "GL", "GLC", "GLR")

methods_section <- function(settings) {
  c(html_text(methods_paragraph(settings)), html_text(paper_citation))
}

paper_citation <- paste(
  "Barnett I, Onnela J-P (2020). Inferring mobility measures from GPS traces with missing data.",
  "Biostatistics 21(2), e98-e112. doi:10.1093/biostatistics/kxy059"
)

methods_paragraph <- function(settings) {
  filling <- switch(settings$method,
    LI = "linear interpolation",
    matched = paste(
      "the package's matched method, which resamples the participant's own observed steps and",
      "matches them to both ends of each gap, an extension of Barnett and Onnela (2020)"
    ),
    paste0(
      "resampling the participant's own flights and pauses with the ", settings$method,
      " kernel of Barnett and Onnela (2020) (scale ", settings$scale, ", df ", settings$df, ")"
    )
  )
  paste0(
    "GPS data were processed with the R package mobimpute ", package_release(), ". Fixes",
    if (settings$accuracy_limit < Inf) paste(" more accurate than", settings$accuracy_limit, "m"),
    " were averaged over ", settings$interval, " s and cut into flights and pauses by the ",
    "rectangular method (Barnett and Onnela, 2020).",
    if (settings$pause_duration < Inf) {
      paste0(
        " Staying within ", settings$pause_radius, " m for at least ", settings$pause_duration,
        " s counted as one pause."
      )
    },
    " Gaps", if (settings$max_gap < Inf) paste(" of up to", signif(settings$max_gap / 3600), "h"),
    " were filled by ", filling, ".",
    if (settings$method != "LI" && settings$draws > 1) {
      paste0(
        " Each measure is the mean over ", settings$draws, " imputations, with a ",
        100 * settings$level, "% interval between their quantiles."
      )
    }
  )
}
