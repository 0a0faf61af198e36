"""One TOML file a jurisdiction, over a shared base."""

from console.profiles.loader import OVERRIDE_KEYS, load_profile, overlay_names, profile_names

__all__ = ["OVERRIDE_KEYS", "load_profile", "overlay_names", "profile_names"]
