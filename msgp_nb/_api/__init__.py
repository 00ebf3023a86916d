"""`fit`, `cross_validate` and the estimator."""
