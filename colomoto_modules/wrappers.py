"""The link between the objects that users hold and the inner values that the package works on."""

from typing import Any, Generic, TypeVar

Inner = TypeVar("Inner")


class Wrapper(Generic[Inner]):
    """An object that users hold. All that it knows is in one inner value, which a pickle keeps."""

    def __init__(self, inner: Inner) -> None:
        self._inner = inner

    def __reduce__(self) -> tuple[type, tuple[Inner]]:
        return type(self), (self._inner,)


def attach(thing: object, inner: object) -> None:
    """Give an inner value to an object that cannot be a Wrapper, such as a DataFrame."""
    vars(thing)["_inner"] = inner


def unwrap(thing: object) -> Any:
    """The inner value of an object that has one, and anything else as it is.

    A public method for this would be a promise to users, so this reads a private member.
    """
    return getattr(thing, "__dict__", {}).get("_inner", thing)
