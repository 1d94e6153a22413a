"""Doing to the explanation panel and the graphs what a user does."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from editor.debugging.panels import Panels

LEFT = Qt.MouseButton.LeftButton


def panels(user):
    return user.window.findChild(Panels)


def explain(user, atom):
    user.press("Ctrl+Shift+E")
    user.type(atom + "\n")
    user.settle()
    return panels(user).explanation


def texts(view):
    return [item.text(0) for item in view.tree.rows()]


def row_of(view, start):
    return next(item for item in view.tree.rows() if item.text(0).startswith(start))


def click_row(view, start):
    item = row_of(view, start)
    view.tree.scrollToItem(item)
    QTest.mouseClick(view.tree.viewport(), LEFT, pos=view.tree.visualItemRect(item).center())


def marked(user, layer):
    """The text of the lines that a layer of marks tints."""
    edits = user.window.area.edits.values()
    return [e.buffer.lines[n] for e in edits for n in sorted(e.decorations.layers.get(layer, ()))]


def settle(user):
    user.settle()
    view = panels(user).graphs
    user.wait(lambda: not view.canvas.busy)
    return view


def graph(user, title):
    user.choose(title)
    return settle(user)


def figure(view, title):
    return next(each for each in view.canvas.nodes.values() if each.lines[0].text == title)


def visible(view):
    return {each.lines[0].text for each in view.canvas.nodes.values() if each.panel.isVisible()}


def spot(view, shown, text=None):
    """Where a figure, or one of its rows, is on the screen."""
    number = [row.text for row in shown.rows].index(text) if text else 0
    return view.canvas.mapFromScene(shown.texts[number].sceneBoundingRect().center())


def badge(view, shown):
    return view.canvas.mapFromScene(shown.texts[-1].sceneBoundingRect().center())


def centre(view, shown):
    return view.canvas.mapFromScene(QPointF(*shown.rect.centre))


def click(view, point, double=False):
    QTest.mouseClick(view.canvas.viewport(), LEFT, pos=point)
    if double:
        QTest.mouseDClick(view.canvas.viewport(), LEFT, pos=point)


def drag(view, start, end):
    QTest.mousePress(view.canvas.viewport(), LEFT, pos=start)
    QTest.mouseMove(view.canvas.viewport(), end)
    QTest.mouseRelease(view.canvas.viewport(), LEFT, pos=end)
