"""One reader for every file that a user brings, and one error type for what is wrong with it.

`user_files.documents` reads YAML and JSON, and `user_files.tables` reads CSV.
"""

from user_files.problems import InputError, Problem
from user_files.text import MAX_BYTES, decode, read_text

__all__ = ["MAX_BYTES", "InputError", "Problem", "decode", "read_text"]
