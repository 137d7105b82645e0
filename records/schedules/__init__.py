"""When a route runs, as a rule and in words."""
