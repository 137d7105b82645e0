"""Learning from past visits: demand, donations, and how far to trust a stated request."""
