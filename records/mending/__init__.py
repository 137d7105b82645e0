"""Putting records right: merging agencies, archiving and restoring. Each leaves a trace."""
