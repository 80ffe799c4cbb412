"""A copy of the whole model database in one file, which SQLite and MySQL both take back."""
