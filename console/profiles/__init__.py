"""The shipped procedures, one TOML file a jurisdiction over a shared base, and their loader."""

from console.profiles.files import overlay_names, profile_names
from console.profiles.loader import OVERRIDE_KEYS, AssembledProfile, assemble_profile, load_profile

__all__ = [
    "OVERRIDE_KEYS",
    "AssembledProfile",
    "assemble_profile",
    "load_profile",
    "overlay_names",
    "profile_names",
]
