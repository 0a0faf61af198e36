"""What each typed command decides.

A handler is a function marked with `@handles("verb")`. It reads the board through its
`CommandContext`, and either makes entries and says what it did, or raises `Refused`. Importing this
package imports every module in it, so a handler in a new module needs no further registration.
"""

import pkgutil
from importlib import import_module

from console.commands.context import HANDLERS, CommandContext

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["HANDLERS", "CommandContext"]
