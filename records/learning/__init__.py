"""Learning demand from past visits."""
