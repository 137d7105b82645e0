"""Reminders: which are due, what they say, and whether they went. The worker sends them."""
