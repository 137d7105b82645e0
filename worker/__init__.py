"""Background work: RQ jobs, the nightly schedule and the embedded queue."""
