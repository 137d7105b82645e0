"""The Flask app, its pages, and the `fairstop` command."""
