"""The few places that reach below Textual's public interface, each with its reason."""
