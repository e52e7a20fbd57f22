"""A plain message for a failure of the computer that no nearer code has explained."""

from lrpexpert.common.errors import InputError


def machine_fault(error: OSError | MemoryError, file: object = None) -> InputError:
    """`file` is what was being worked on, for an error that names no file of its own."""
    if isinstance(error, MemoryError):
        mend = "Close other programs, or ask for fewer draws, years or --jobs."
        return InputError("the computer ran out of memory.", mend, file)
    cause = f"the system refused ({error.strerror or error})."
    return InputError(cause, "Check the name, your permissions and the free space.", error.filename or file)
