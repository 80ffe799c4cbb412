"""Pictures of the results. Only this package imports matplotlib."""
