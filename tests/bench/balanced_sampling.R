# The baseline of designs_bench: Rscript balanced_sampling.R UNITS RUNS
# Prints each design's best time in seconds, and its mean spatial balance.
library(BalancedSampling)
arguments <- as.integer(commandArgs(TRUE))
set.seed(1)
spots <- matrix(runif(2 * arguments[1]), ncol = 2)
p <- rep(0.01, arguments[1])
balance <- cbind(p, spots)
designs <- list(
  lpm = function() lpm2(p, spots), scps = function() scps(p, spots),
  lcube = function() lcube(p, spots, balance), cube = function() cube(p, balance))
for (name in names(designs)) {
  runs <- replicate(arguments[2], {
    start <- Sys.time()
    sample <- designs[[name]]()
    c(as.numeric(Sys.time() - start, units = "secs"), sb(p, spots, sample))
  })
  cat(name, min(runs[1, ]), mean(runs[2, ]), "\n")
}
