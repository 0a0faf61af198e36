"""A table of functions, each under the name by which a profile asks for it."""

from collections.abc import Callable
from typing import TypeVar

Function = TypeVar("Function")


class Registry(dict[str, Function]):
    """A dictionary that is filled by decorating functions."""

    def named(self, name: str) -> Callable[[Function], Function]:
        """Return a decorator that enters its function under this name."""

        def enter(function: Function) -> Function:
            self[name] = function
            return function

        return enter
