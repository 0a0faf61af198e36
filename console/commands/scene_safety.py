"""The safety of everyone at a scene: roll calls, evacuations and scenes that are not secure."""

from console.commands.context import CommandContext, handles
from console.commands.status_checks import end_waivers
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.statuses import EmergencyKind


@handles("par")
def log_roll_call(context: CommandContext, command: Command) -> None:
    """Start or end a personnel accountability report. Someone missing is an emergency."""
    record = context.incident(command)
    if command.word == "missing":
        detail = f"PAR: someone is missing. {command.text}".strip()
        context.emit(record, ev.EmergencyRaised(EmergencyKind.MISSING, detail))
        context.say(f"EMERGENCY on {record.label}: someone is missing.")
    elif command.word == "ok":
        context.mark(record, Fact.PAR_OK, command.text)
        context.say(f"PAR on {record.label}: everyone is accounted for.")
    elif command.word == "start":
        context.mark(record, Fact.PAR, command.text)
        context.say(f"PAR on {record.label} has started.")
    else:
        context.mark(record, Fact.PAR, command.text, on=False)
        context.say(f"PAR on {record.label} has concluded.")


@handles("evac")
def evacuate(context: CommandContext, command: Command) -> None:
    """Record an order to leave the structure, which stands until `reenter`."""
    record = context.incident(command)
    context.mark(record, Fact.EVACUATION, command.text)
    context.say(f"EVACUATE {record.label}, {record.location}.")


@handles("reenter")
def reenter(context: CommandContext, command: Command) -> None:
    """Withdraw the order to evacuate."""
    record = context.incident(command)
    context.mark(record, Fact.EVACUATION, command.text, on=False)
    context.say(f"{record.label} is no longer evacuated.")


@handles("unsafe")
def declare_unsafe(context: CommandContext, command: Command) -> None:
    """Record that the scene is not secure, and check again on crews that had waived checks."""
    record = context.incident(command)
    context.mark(record, Fact.UNSAFE, command.text)
    context.say(f"{record.label}: SCENE NOT SECURE. {command.text}".strip())
    end_waivers(context, record, record.units)


@handles("secure")
def declare_secure(context: CommandContext, command: Command) -> None:
    """Withdraw the warning that the scene is not secure."""
    record = context.incident(command)
    context.mark(record, Fact.UNSAFE, command.text, on=False)
    context.say(f"{record.label} is secure.")
