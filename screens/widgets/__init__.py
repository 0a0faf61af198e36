"""One Textual widget for each pane, bar and modal. `app.tcss` lays them out and colours them."""
