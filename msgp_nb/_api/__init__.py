"""`fit`, `fill`, `cross_validate` and the estimator."""
