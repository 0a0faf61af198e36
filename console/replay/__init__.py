"""Another system's dispatch records, played through the engine.

The file that is replayed is called the source. `plan` reads it as a table, works out which column
holds what, groups its rows into calls, and lays them out as steps. `player` gives each step to a
desk as a command, and `summary` reports what the desk made of them.
"""
