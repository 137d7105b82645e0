"""What happened on the road: events, and the state that they add up to."""
