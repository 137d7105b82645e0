"""A made-up food bank to try Fairstop on."""
