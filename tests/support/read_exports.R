# Reads a table that was exported in every format, and stops unless each holds the CSV's values.
# Usage: Rscript read_exports.R TABLE
table <- commandArgs(trailingOnly = TRUE)[1]
file <- function(format) paste0(table, ".", format)
csv <- read.csv(file("csv"), colClasses = "character", na.strings = NULL, encoding = "UTF-8")
codebook <- readxl::read_excel(file("xlsx"), "Codebook")
stopifnot(nrow(csv) > 0, identical(codebook[[1]], names(csv)), !anyNA(codebook))

for (format in c("dta", "sav", "xlsx")) {
  read <- switch(format, dta = haven::read_dta, sav = haven::read_sav,
                 xlsx = function(path) readxl::read_excel(path, guess_max = 1e5))
  data <- read(file(format))
  stopifnot(identical(names(data), names(csv)), nrow(data) == nrow(csv))
  for (column in names(csv)) {
    values <- as.vector(data[[column]])
    same <- if (is.character(values)) {
      # Only CSV needs the apostrophe that keeps a spreadsheet from running a formula.
      identical(replace(values, is.na(values), ""), sub("^'([-=+@])", "\\1", csv[[column]]))
    } else {
      isTRUE(all.equal(as.numeric(values), as.numeric(csv[[column]]), tolerance = 1e-15))
    }
    if (!same) stop(format, ": ", column, " differs")
    if (format != "xlsx" && is.null(attr(data[[column]], "label"))) stop(column, " has no label")
  }
}
