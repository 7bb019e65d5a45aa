"""The evaluator behind `--backend duckdb`: the planned strata as SQL."""
