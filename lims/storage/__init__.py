"""Where files and keys are kept: a folder or an S3 bucket. Everything else goes through Django's storage API.

Either way, a file is complete and safe from a power cut once `save` returns, and is not there at all before.
"""


class StorageUnavailable(Exception):
    """The storage did not answer, or refused. No OSError, so that nobody takes it for a missing or damaged file."""
