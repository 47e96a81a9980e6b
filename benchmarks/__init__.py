"""Speed comparisons, run by scripts/bench."""
