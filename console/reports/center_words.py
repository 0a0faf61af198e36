"""What a center's own files say, which is no caller's secret and may stay in any copy."""

from console.center import Center
from console.model.roster import Contact


def contact_phones(center: Center) -> tuple[str, ...]:
    """Return the phone numbers of the center's contacts."""
    return tuple(contact.phone for contact in _contacts(center))


def own_words(center: Center) -> frozenset[str]:
    """Return the center's contacts and hospitals, and the choices in its checklists."""
    steps = [step for rule in center.profile.rules.values() for step in rule.steps.values()]
    choices = {choice for step in steps for choice in step.options}
    contacts = _contacts(center)
    hospitals = {contact.key.upper() for contact in contacts if contact.role == "hospital"}
    return frozenset(choices | hospitals | {contact.name for contact in contacts})


def _contacts(center: Center) -> list[Contact]:
    return [*center.profile.default_contacts().values(), *center.roster.contacts.values()]
