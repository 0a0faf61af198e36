"""What each typed command decides. Importing this registers every module's handlers."""

import pkgutil
from importlib import import_module

from console.commands.context import HANDLERS, CommandContext

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["HANDLERS", "CommandContext"]
