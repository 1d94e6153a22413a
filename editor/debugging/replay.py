"""The controls that play a forest's steps."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from editor import icons
from editor.widgets import ElidedLabel, named, row, tool_button

STEP_MS = 700


class Replay(QWidget):
    stepped = Signal(int)
    overrun = Signal(int)
    """A step was asked for before the first, -1, or after the last, 1."""

    def __init__(self) -> None:
        super().__init__()
        self._captions: dict[int, str] = {}
        self._clock = QTimer(self, interval=STEP_MS)
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Step")
        self.caption = ElidedLabel(tone="")
        self.play = tool_button("run", "Play or pause", self._toggle)
        self.back = tool_button("left", "Previous step", lambda: self._advance(-1))
        self.forward = tool_button("right", "Next step", lambda: self._advance(1))
        self.setLayout(layout := row(self.play, self.back, self.forward, self.slider, self.caption, margin=2))
        layout.setStretchFactor(self.slider, 1)
        layout.setStretchFactor(self.caption, 3)
        self.slider.valueChanged.connect(self._show)
        self._clock.timeout.connect(self._tick)

    def load(self, captions: dict[int, str], *, rewound: bool) -> None:
        """Stand at the first step or at the last; or, if the steps are the same, stay."""
        value = (
            self.slider.value() if captions == self._captions else min(captions) if rewound else max(captions)
        )
        self._captions = captions
        self.slider.blockSignals(True)
        self.slider.setRange(min(captions), max(captions))
        self.slider.setValue(value)
        self.slider.blockSignals(False)
        self._show(value)

    def hideEvent(self, event: QHideEvent) -> None:
        self._set_playing(False)

    def _show(self, step: int) -> None:
        self.caption.setText(f"{step:,}. {self._captions[step]}")
        self.stepped.emit(step)

    def _advance(self, by: int) -> None:
        if self.slider.value() + by in self._captions:
            self.slider.setValue(self.slider.value() + by)
        else:
            self.overrun.emit(by)

    def _tick(self) -> None:
        self._advance(1)
        self._set_playing(self.slider.value() < self.slider.maximum())

    def _toggle(self) -> None:
        playing = not self._clock.isActive()
        if playing and self.slider.value() == self.slider.maximum():
            self.slider.setValue(self.slider.minimum())
        self._set_playing(playing)

    def _set_playing(self, playing: bool) -> None:
        (self._clock.start if playing else self._clock.stop)()
        icons.assign(self.play, "pause" if playing else "run")
