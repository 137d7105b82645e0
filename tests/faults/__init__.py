"""Real processes, really killed. `--thorough` runs the long forms."""
