"""Takes the pictures of docs/debugging.md from the real window: python -m docs.graph_screenshots"""

from PySide6.QtWidgets import QApplication

from docs.screenshots import IMAGES, SCENES, settle, take, wait
from editor.bundled import EXAMPLES
from editor.debugging.graph_view import GraphView
from editor.debugging.panels import Panels
from editor.jobs.lanes import Workers
from editor.window import MainWindow
from reasoning.graphs.subjects import Subject

WIDTH, TALLEST = 900, 640
PARCELS = "Pallet SubClassOf Export and not ByAir and (kilos value 400)\nHybrid SubClassOf ByAir and BySea"


def panels_of(window: MainWindow) -> Panels:
    return window.findChildren(Panels)[0]


def load(window: MainWindow, example: str, *, without: tuple[str, ...] = (), **additions: str) -> None:
    """An example, less the lines that mention one of `without`, and with lines added to some panes."""
    path = EXAMPLES / f"{example}.hkb"
    lines = path.read_text(encoding="utf-8").split("\n")
    kept = (line for line in lines if not any(word in line for word in without))
    window.document.load("\n".join(kept), path, named=False)
    window.document.append(additions)
    window.document.history.mark_saved(window.document.history.checkpoint())
    settle(window)


def show(window: MainWindow, subject: Subject) -> GraphView:
    panels_of(window).show_graph(subject)
    settle(window)
    return panels_of(window).graphs


def shoot(window: MainWindow, name: str, subject: Subject) -> None:
    """The graph alone, in a floating panel that is just high enough."""
    view, dock = show(window, subject), panels_of(window).graph_dock
    assert view.has_content, view.message.text()
    wait(lambda: not view.canvas.busy)
    dock.setFloating(True)
    extent = view.canvas.extent
    height = int(min(extent.height() * min(WIDTH / extent.width(), 1.1), TALLEST))
    for _ in range(2):  # The first time, the legend wraps anew.
        dock.resize(WIDTH, height + dock.height() - view.canvas.height())
        settle(window)
    view.canvas.fit()
    view.grab().save(str(IMAGES / f"graph-{name}.png"))


def explanation(window: MainWindow) -> None:
    load(window, "welcome")
    window.results.bar.ask("needsRamp(X)")
    panels_of(window).explain("needsRamp(pip)")
    settle(window)
    tree = panels_of(window).explanation.tree
    tree.rows()[-1].setExpanded(True)
    settle(window)
    tree.setCurrentItem(tree.rows()[-1])


def conflict(window: MainWindow) -> None:
    load(window, "welcome", abox="(not Flightless)(pingu)")
    window.run()
    panels_of(window).explain("")


def graphs(window: MainWindow) -> None:
    """Each graph by itself, and at last the whole window."""
    explanation(window)
    shoot(window, "proof", Subject.PROOF)
    window.results.bar.ask("flies(pingu)")
    slider = show(window, Subject.FOREST).replay.slider
    slider.setValue(slider.maximum() - 2)
    shoot(window, "forest", Subject.FOREST)
    load(window, "owl-parcels", tbox=PARCELS)
    show(window, Subject.HIERARCHY).origin.setCurrentText("Inferred")
    shoot(window, "hierarchy", Subject.HIERARCHY)
    load(window, "mknf-insurance")
    shoot(window, "dependencies", Subject.DEPENDENCIES)
    load(window, "worl-layers")
    shoot(window, "layers", Subject.LAYERS)
    load(window, "g-hybrid-fraternity", abox="(not hasDrinkingBuddy)(john, john)")
    shoot(window, "witness", Subject.MODEL)
    load(window, "alcp-family", without=("OldMoney", "OwnHeir", "Parent(", "Mother(ann)"))
    shoot(window, "completion", Subject.MODEL)
    load(window, "r-hybrid-school")
    shoot(window, "models", Subject.MODEL)
    load(window, "mknf-customs")
    window.reset_layout()
    show(window, Subject.MODEL).enlarge.setChecked(True)
    window.session.name_selected.emit("s2", None)


if __name__ == "__main__":
    application, shared = QApplication([]), Workers()
    try:
        for scene in (explanation, conflict, graphs):
            SCENES[scene.__name__] = scene
            take(scene.__name__, shared)
    finally:
        shared.close()
