"""What users and machines ask of a core: signalling procedures and packets."""
