"""The graph on the canvas as an SVG, PNG or DOT file."""

import html
import math
import re
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Thread

from PySide6.QtCore import QBuffer, QIODevice, QObject, QRectF, QSizeF, Signal
from PySide6.QtGui import QImage, QImageWriter, QPaintDevice, QPainter, QPicture
from PySide6.QtSvg import QSvgGenerator

from editor.debugging import pens
from editor.debugging.canvas import Canvas
from editor.debugging.legend import Entry, legend_height, legend_width, paint_legend
from reasoning.formats.text import write_atomically
from reasoning.graphs.dot import to_dot

FORMATS = {"SVG picture": ".svg", "PNG picture": ".png", "Graphviz DOT": ".dot"}
_SHARPNESS = 2
_MAX_PIXELS = 16_000_000
_PIXELS_AT_ONCE = 1_000_000
"""Painting keeps the interpreter to itself, so a large picture is painted in strips."""
_MAX_SIDE = 30_000
_LEGEND_WIDTH = 480


class Pictures(QObject):
    written = Signal(object)
    failed = Signal(str)

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas

    def write(self, path: Path, legend: list[Entry]) -> None:
        """In the format of the path's suffix. Compressing and writing happen in the background."""
        makers = {".svg": self._svg, ".png": self._png, ".dot": self._dot, ".gv": self._dot}
        if maker := makers.get(path.suffix.lower()):
            # Not a daemon, so that quitting waits for the file.
            Thread(target=self._store, args=(path, maker(legend)), name="surnia-picture").start()
        else:
            self.failed.emit(f"{path.name} was not written: its name must end in .svg, .png or .dot.")

    def _store(self, path: Path, data: Callable[[], bytes]) -> None:
        failure = ""
        try:
            write_atomically(path, data())
        except OSError as problem:
            failure = f"{path} was not written: {problem.strerror or problem}."
        with suppress(RuntimeError):  # The window may have closed meanwhile.
            if failure:
                self.failed.emit(failure)
            else:
                self.written.emit(path)

    def _dot(self, _legend: list[Entry]) -> Callable[[], bytes]:
        return to_dot(self._canvas.drawing).encode

    def _svg(self, legend: list[Entry]) -> Callable[[], bytes]:
        size, buffer, generator = self._size(legend), QBuffer(), QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setTitle("Graph")
        generator.setDescription("Drawn by Surnia")
        generator.setResolution(self._canvas.logicalDpiX())
        generator.setSize(size.toSize())
        generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
        self._paint(generator, legend)
        data = bytes(buffer.data().data())
        # The system's font may go by an alias that only Qt knows.
        families = f"font-family=\"'{html.escape(self._canvas.fontInfo().family())}', sans-serif\"".encode()
        return lambda: re.sub(rb'font-family="[^"]*"', lambda _: families, data)

    def _png(self, legend: list[Entry]) -> Callable[[], bytes]:
        size = self._size(legend)
        width, height = size.width(), size.height()
        scale = min(_SHARPNESS, math.sqrt(_MAX_PIXELS / (width * height)), _MAX_SIDE / max(width, height))
        self._paint(picture := QPicture(), legend)

        def compress() -> bytes:
            image = QImage((size * scale).toSize(), QImage.Format.Format_RGB32)
            strip = QImage(image.width(), _PIXELS_AT_ONCE // image.width(), image.format())
            for top in range(0, image.height(), strip.height()):
                with QPainter(strip) as painter:
                    painter.translate(0, -top)
                    painter.scale(scale, scale)
                    painter.drawPicture(0, 0, picture)
                with QPainter(image) as painter:
                    painter.drawImage(0, top, strip)
                time.sleep(0.001)
            buffer = QBuffer()
            buffer.open(QIODevice.OpenModeFlag.WriteOnly)
            QImageWriter(buffer, b"png").write(image)
            return bytes(buffer.data().data())

        return compress

    def _size(self, legend: list[Entry]) -> QSizeF:
        extent = self._canvas.extent
        width = math.ceil(max(extent.width(), legend_width(legend), _LEGEND_WIDTH * bool(legend)))
        return QSizeF(width, math.ceil(extent.height()) + legend_height(legend, width))

    def _paint(self, device: QPaintDevice, legend: list[Entry]) -> None:
        canvas, size = self._canvas, self._size(legend)
        extent = canvas.extent
        with QPainter(device) as painter, canvas.unmarked():
            painter.setRenderHints(canvas.renderHints())
            painter.fillRect(QRectF(0, 0, size.width() + 1, size.height() + 1), pens.colour("base"))
            target = QRectF((size.width() - extent.width()) / 2, 0, extent.width(), extent.height())
            canvas.scene().render(painter, target, extent)
            painter.translate(0, extent.height())
            paint_legend(painter, legend, size.width())
