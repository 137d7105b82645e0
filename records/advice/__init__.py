"""Tables, advice at a stop or on paper, and what a phone keeps."""
