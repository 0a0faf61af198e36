"""What each widget shows, as small frozen values, with the functions that build them.

A view model never holds a record or anything else that the desk goes on changing.
"""
