"""The week's routes: asking the planner, weighing and rearranging its plans, and applying one."""
