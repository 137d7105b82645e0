"""Agencies, donors, drivers, and the routes that join them."""
