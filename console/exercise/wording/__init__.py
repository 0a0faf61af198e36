"""Judges whether a trainee's words hold the facts that were heard. It needs no model.

`vocabulary` loads what dispatchers' words mean. `spelling` sees through slips and abbreviations.
`reading` turns a text into terms, each affirmed or denied. `judge` compares those terms with the
facts and with all that was said, and says so when it cannot tell.
"""
