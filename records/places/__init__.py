"""Where places are, when they are open, and how far apart they lie. Nothing here is stored."""
