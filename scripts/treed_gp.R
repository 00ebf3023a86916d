# Rscript treed_gp.R TRAIN.csv TARGETS.csv OUT.csv: the treed GP of the package tgp, with its defaults.
paths <- commandArgs(trailingOnly = TRUE)
train <- read.csv(paths[1])
set.seed(0)
fit <- tgp::btgp(X = train[c("y", "x")], Z = train$value, XX = read.csv(paths[2])[c("y", "x")], pred.n = FALSE, krige = FALSE, verb = 0)
write.csv(data.frame(prediction = fit$ZZ.mean, sd = sqrt(fit$ZZ.s2)), paths[3], row.names = FALSE)
