# The headline of a survey that lists households, again, by R's survey package.
#   caravan export survey.db --table people -o people.csv
#   caravan export survey.db --table households -o households.csv
#   Rscript household_design.R people.csv households.csv
# gives the confirmed cases' figures by linearisation through PSU, segment and household. The
# standard errors are those of PoSA and CPoSA; for any design, see survey_design.R with --replicates.
suppressPackageStartupMessages(library(survey))
files <- commandArgs(trailingOnly = TRUE)
read <- function(file) read.csv(file, colClasses = c(psu = "character", household = "character"))
people <- subset(read(files[1]), listed_weight > 0)
households <- subset(read(files[2]), psu %in% people$psu & segment_probability > 0)

# A household in which nobody was examined is a unit of the sample too, and so is such a segment.
units <- subset(households, accounted_for %in% 1)
place <- function(rows) paste(rows$psu, rows$segment)
units <- rbind(units, households[!duplicated(place(households)) & !place(households) %in% place(units), ])
units$probability <- people$probability[match(units$psu, people$psu)]
rows <- merge(units[c("psu", "segment", "household", "probability", "segment_probability", "segment_fraction")],
              people[c("psu", "household", "sex", "confirmed", "listed_weight")], all.x = TRUE)
rows$person <- as.numeric(!is.na(rows$listed_weight))
rows$case <- ifelse(rows$person == 1, rows$confirmed, 0)
rows$weight <- ifelse(rows$person == 1, rows$listed_weight, 1)

# A segment that was certain is a stratum of its own. Where one alone was left to chance, its PSU
# counts as drawn with replacement.
rows$segments <- ifelse(rows$segment_probability < 1, "drawn", rows$segment)
drawn <- tapply(rows$segment[rows$segments == "drawn"], rows$psu[rows$segments == "drawn"],
                function(numbers) length(unique(numbers)))
rows$probability[rows$psu %in% names(drawn)[drawn == 1]] <- 0
rows$all <- 1

# Each PSU has a draw of its own, so each is a stratum of one, whose variance is taken about 0.
options(survey.lonely.psu = "adjust")
design <- svydesign(ids = ~psu + segment + household, strata = ~psu + segments + all, nest = TRUE,
                    fpc = ~probability + segment_probability + segment_fraction, pps = "brewer",
                    weights = ~weight, data = rows)

show <- function(group, inside) {
  within <- update(design, y = case * inside, x = person * inside)
  estimate <- svyratio(~y, ~x, within)
  cat(sprintf("%s,%.17g,%.17g,%.17g\n", group, coef(estimate), SE(estimate), coef(svytotal(~y, within))))
}
cat("group,prevalence,standard_error,weighted_cases\n")
show("all", 1)
for (sex in intersect(c("female", "male"), rows$sex)) show(sex, rows$sex %in% sex)
