"""What went wrong, other than bad input (`user_files.InputError`)."""


class Failure(Exception):
    """The request was sound, but could not be carried out. The message is for the operator."""
