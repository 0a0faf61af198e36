"""Another system's dispatch records, played through the engine."""
