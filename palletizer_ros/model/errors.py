"""The error that bad input raises."""


class InputError(ValueError):
    """A value, file or request that cannot be used. The message names the cause."""
