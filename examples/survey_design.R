# Caravan's estimates again, by R's survey package.
#   caravan export survey.db --table people -o people.csv
#   Rscript survey_design.R people.csv [population.csv]
suppressPackageStartupMessages(library(survey))
files <- commandArgs(trailingOnly = TRUE)
people <- read.csv(files[1], colClasses = c(psu = "character", person = "character"))

# Each PSU has a draw of its own, so each is a stratum of one, whose variance is taken about 0.
options(survey.lonely.psu = "adjust")
design <- svydesign(ids = ~psu + person, strata = ~psu, weights = ~design_weight,
                    fpc = ~probability + fraction, data = subset(people, design_weight > 0))
if (length(files) > 1) {
  census <- read.csv(files[2])
  names(census)[names(census) == "population"] <- "Freq"
  design <- postStratify(design, reformulate(setdiff(names(census), "Freq")), census)
}

show <- function(by, group, estimate) {
  cat(sprintf("%s,%s,%.17g,%.17g\n", by, group, coef(estimate), SE(estimate)), sep = "")
}
cat("by,group,prevalence,standard_error\n")
show("overall", "all", svymean(~confirmed, design))
for (by in c("sex", "age_band", "stratum")) {
  if (all(is.na(people[[by]]))) next
  groups <- svyby(~confirmed, reformulate(by), design, svymean)
  show(by, groups[[by]], groups)
}
