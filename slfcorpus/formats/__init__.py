"""Outside formats. Each knows only the interlinear model."""
