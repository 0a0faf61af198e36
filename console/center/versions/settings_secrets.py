"""Takes the secrets out of center.toml, and puts a workstation's own back in."""

import re
from urllib.parse import urlsplit

from console.center.loaded_center import SETTINGS_FILE
from console.center.secret_marks import (
    LEFT_OUT,
    Secrets,
    mark_for,
    name_in_mark,
    secret_name,
)
from console.center.versions import toml_text
from console.center.versions.packed_file import PackedFile
from console.center.versions.toml_text import Span, TomlValue
from console.profiles import OVERRIDE_KEYS
from console.sheets.grid import decode

DATABASE_PATH = ("database",)

_TABLES_WITHOUT_SECRETS = (*OVERRIDE_KEYS, "aliases", "keys", "overlays")
_SECRET_WORD = (
    r"(?:token|password|passwd|passphrase|secret|credential|authorization|apikey"
    r"|(?<![a-z])(?:auth|key|pin|pass|pwd))s?"
)
_SECRET_KEY = re.compile(rf"{_SECRET_WORD}$", re.IGNORECASE)
_REMARK_WITH_SECRET = re.compile(rf"://|{_SECRET_WORD}\W?\s*[=:]", re.IGNORECASE)
_KEY_IN_TABLE = 2  # the length of such a value's path


def pack_settings(content: bytes) -> PackedFile:
    """Return center.toml with a mark for each secret. Raises `ValueError` if it is not TOML.

    `database` is left out whole: it may hold a password, and would be wrong after a restore.
    """
    text = decode(content)
    replacements: dict[Span, str] = {}
    marked = []
    secrets = {}
    for value in toml_text.find_values(text):
        if value.path == DATABASE_PATH:
            replacements[toml_text.whole_lines(text, value.span)] = ""
        elif _is_secret(value):
            name = secret_name(*value.path)
            replacements[value.span] = toml_text.quote(mark_for(name))
            marked.append(name)
            if not name_in_mark(value.text):
                secrets[name] = value.text
    for span, remark in toml_text.find_remarks(text).items():
        if _REMARK_WITH_SECRET.search(remark) or _quotes_any(remark, secrets):
            replacements[span] = f"# {LEFT_OUT}"
    packed = toml_text.replace_spans(text, replacements)
    return PackedFile(SETTINGS_FILE, packed.encode(), marked, secrets)


def fill_settings(content: bytes, secrets: Secrets) -> bytes:
    """Return center.toml with each mark replaced for which there is a secret."""
    text = decode(content)
    replacements = {}
    for value in toml_text.find_values(text):
        name = secret_name(*value.path)
        if name in secrets and name_in_mark(value.text):
            replacements[value.span] = toml_text.quote(secrets[name])
    return toml_text.replace_spans(text, replacements).encode()


def _is_secret(value: TomlValue) -> bool:
    table, *keys = value.path
    if not keys or table in _TABLES_WITHOUT_SECRETS or not value.text.strip():
        return False
    if name_in_mark(value.text) or any(_SECRET_KEY.search(key) for key in keys):
        return True
    if value.written.isdecimal() or keys[-1].endswith("_env"):
        return False
    if table == "paging" and len(value.path) == _KEY_IN_TABLE:
        return True  # a channel's address, in whatever form the channel likes
    return _is_private_address(value.text)


def _is_private_address(text: str) -> bool:
    """Return whether a text is a web address that says more than which server it is on."""
    if "://" not in text:
        return False
    try:
        address = urlsplit(text.strip())
    except ValueError:
        return True
    return bool("@" in address.netloc or address.path.strip("/") or address.query)


def _quotes_any(remark: str, secrets: Secrets) -> bool:
    words = re.split(r"""[\s"'#,;]+""", remark)
    return any(secret in words for secret in secrets.values())
