"""The numerical study of Lien, Iravani and Smilowitz, rerun: `python -m benchmarks.study`."""
