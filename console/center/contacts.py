"""The contacts table: whom the desk can phone."""

import re
from collections.abc import Iterable

from console.model.roster import Contact
from console.sheets.findings import quoted
from console.sheets.table import SheetRow, SheetTable, UniqueKeys
from console.text import did_you_mean, squeeze

_BETWEEN_WORDS = re.compile(r"[\W_]+")


def contact_key(text: str) -> str:
    """Return the one word by which a contact is typed: `Red Cross` gives `red-cross`."""
    without_apostrophes = text.casefold().replace("'", "")
    return _BETWEEN_WORDS.sub("-", without_apostrophes).strip("-")


def read_contact_key(row: SheetRow, column: str, contacts: dict[str, Contact]) -> str:
    """Return the key of the contact that a cell gives by key or by name."""
    text = row[column]
    key = contact_key(text)
    if not key or key in contacts:
        return key
    for contact in contacts.values():
        if squeeze(contact.name) == squeeze(text):
            return contact.key
    hint = "" if row.table.findings.flooded else did_you_mean(key, contacts)
    row.warn(column, f"{quoted(text)} is not in contacts.csv, so it has no number.{hint}")
    return key


def read_contacts(table: SheetTable, defaults: Iterable[Contact]) -> dict[str, Contact]:
    """Return the table's contacts, laid over the defaults. An empty cell keeps the default."""
    contacts = {contact.key: contact for contact in defaults}
    keys_by_name = {squeeze(contact.name): contact.key for contact in contacts.values()}
    unique_keys = UniqueKeys("contact")
    for row in table.rows:
        key = contact_key(row.read_id("key"))
        if not key:
            key = keys_by_name.get(squeeze(row["name"])) or contact_key(row["name"])
        if not key:
            row.problem("name", "is empty. Give the contact a name or a key.")
            continue
        key_column = "key" if row["key"] else "name"
        if not unique_keys.claim(row, key_column, key):
            continue
        default = contacts.get(key, Contact(key, name=row["key"]))
        contacts[key] = Contact(
            key=key,
            name=row["name"] or default.name,
            phone=row.read_intact("phone") or default.phone,
            role=row["role"].casefold() or default.role,
            note=row["note"] or default.note,
        )
    return contacts
