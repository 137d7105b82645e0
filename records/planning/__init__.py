"""Planning ahead: the week's routes, a day's loads, and a route's analysis and timetable."""
