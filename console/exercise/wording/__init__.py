"""Judges whether a trainee's words say what was heard. It needs no model.

`vocabulary` loads what dispatchers' words mean. `spelling` sees through slips and abbreviations.
`reading` turns a text into terms. `evidence` gathers the statements that were made, and `proof`
shows that an entry only retells them. `judge` finds what is left out or contradicted, and says so
when it cannot tell.
"""
