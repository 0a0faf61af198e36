"""Marks what the trainee entered against what was heard.

The `entry_marker` and the `prompt_marker` keep the run's `duties`, and give each the entries that
were made for it. The judges (`calls`, `response`, `particulars`, `entered_words`, `answers`) turn
those into `findings`. What no duty accounts for goes to `uncalled`.
"""
