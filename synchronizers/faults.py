"""The three ways in which a reconcile pass can end short. Only the engine decides what follows each."""


class Fault(Exception):
    """Catch it, but raise one of the three."""


class Waiting(Fault):
    """Nothing is wrong: something that the object needs is not there yet."""


class PassingFault(Fault):
    """It failed, and trying again later may work."""


class PermanentFault(Fault):
    """It failed, and will fail again until somebody changes the object or the world."""
