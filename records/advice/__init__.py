"""Tables, advice at a stop, and a route's analysis."""
