"""What the food bank keeps, and the rules it keeps it by."""
