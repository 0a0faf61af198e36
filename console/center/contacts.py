"""The contacts table: whom the desk can phone."""

import re
from collections.abc import Iterable

from console.center.column_contents import PHONE
from console.model.roster import Contact
from console.sheets.findings import quoted
from console.sheets.table import SheetRow, SheetTable, UniqueKeys
from console.text import did_you_mean, squeeze

_ROLES_THAT_THE_DESK_USES = ("hospital", "utility", "center", "police")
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


def read_phones(row: SheetRow) -> str:
    """Return a row's phone number, or each of several with its heading. A fax is left out."""
    indexes = row.table.indexes_of("phone")
    headings = {index: row.table.heading_at(index) for index in indexes}
    numbers = []
    for index, heading in headings.items():
        if "fax" not in heading.casefold() and (number := row.read_intact(index)):
            numbers.append((number, heading))
    if len(numbers) == 1:
        return numbers[0][0]
    return ", ".join(f"{number} ({heading.casefold()})" for number, heading in numbers)


def read_contacts(table: SheetTable, defaults: Iterable[Contact]) -> dict[str, Contact]:
    """Return the table's contacts, laid over the defaults. An empty cell keeps the default."""
    contacts = {contact.key: contact for contact in defaults}
    keys_by_name = {squeeze(contact.name): contact.key for contact in contacts.values()}
    desk_roles = {*_ROLES_THAT_THE_DESK_USES, *(contact.role for contact in contacts.values())}
    for sheet in table.each_sheet():
        _warn_of_unread_phones(sheet)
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
        role, detail = _role_and_detail(row, desk_roles)
        contacts[key] = Contact(
            key=key,
            name=row["name"] or default.name,
            phone=read_phones(row) or default.phone,
            role=role or default.role,
            note="; ".join(filter(None, [detail, row["note"]])) or default.note,
        )
    return contacts


def _warn_of_unread_phones(sheet: SheetTable) -> None:
    """A column with more words than numbers is not taken for phones, and its numbers are lost."""
    for index in sheet.unknown_columns():
        if "fax" in sheet.heading_at(index).casefold():
            continue
        if row := next((row for row in sheet.rows if PHONE.search(row[index])), None):
            cure = "To keep its numbers, head it Phone, with any other words in brackets."
            row.warn(index, f"holds a phone number, but this column is not read. {cure}")


def _role_and_detail(row: SheetRow, desk_roles: set[str]) -> tuple[str, str]:
    """Under the sub-heading Utilities, a category such as Electric is a detail of the role."""
    own_role = row["role"].casefold()
    group_role = row.inherited.get("role", "")
    if group_role in desk_roles and own_role not in desk_roles and group_role and own_role:
        return group_role, row["role"]
    return own_role, ""
