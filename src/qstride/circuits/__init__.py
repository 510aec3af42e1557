"""Gates, layouts, search circuits and their export."""
