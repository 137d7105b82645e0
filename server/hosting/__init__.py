"""A web process: Waitress, set up so that neither bad signal nor slow work can hold up advice."""
