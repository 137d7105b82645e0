"""Asking agencies ahead what they need: their coming visits, their answers, and whom to phone."""
