"""What is arranged for a date before the truck leaves."""
