"""Makes Textual lay out and paint at once, so that a test can read the screen without waiting."""

from textual.geometry import Size


def paint(app):
    """Do now what the screen's timer would do in the next frame."""
    screen = app.screen
    with app._context():
        widgets = screen.walk_children(with_self=True)
        needs_layout = any(widget._layout_required for widget in widgets)
        screen._dirty_widgets.update(widget for widget in widgets if widget._repaint_required)
        for widget in widgets:
            widget._check_refresh()
        screen._layout_required |= needs_layout
        screen._on_timer_update()


def strips(app):
    """Every row of the composited screen."""
    paint(app)
    with app._context():
        return app.screen._compositor.render_strips(Size(*app.size))


def screen_text(app):
    return "\n".join(strip.text.rstrip() for strip in strips(app))
