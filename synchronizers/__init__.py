"""The reconcile engine, one synchronizer per service, and the back ends that they drive."""
