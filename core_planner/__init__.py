"""Workload and queueing models of a mobile core, and the sizing that follows from them.

`core_planner.forecast` needs only the standard library. The other modules bring in NumPy and SciPy.
"""
