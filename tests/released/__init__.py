"""What users stored with each release. Add a folder when a format changes; never edit one."""
