"""The three ways in which a reconcile pass can end short. Only the engine decides what follows each."""


class Waiting(Exception):
    """Nothing is wrong: something that the object needs is not there yet."""


class PassingFault(Exception):
    """It failed, and trying again later may work."""


class PermanentFault(Exception):
    """It failed, and will fail again until somebody changes the object or the world."""
