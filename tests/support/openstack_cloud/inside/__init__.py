"""What runs in the cloud's namespaces, under Debian's interpreter, which has OpenStack's packages."""
