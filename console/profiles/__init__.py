"""One TOML file a jurisdiction, over a shared base."""
