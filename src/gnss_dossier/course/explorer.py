"""A panel of controls above a figure and its sentences, for notebooks/course/explorer.ipynb."""

import base64
import html
import importlib
import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


@dataclass(frozen=True)
class View:
    """Plain text, and a figure with its description unless there is no result to draw."""

    text: str
    drawing: Figure | None = None
    description: str = ""


def load_widgets() -> ModuleType:
    """ipywidgets, which is optional."""
    try:
        return importlib.import_module("ipywidgets")
    except ImportError:
        raise ImportError(
            "The explorer needs ipywidgets, which the 'lab' extra installs. In a clone, run"
            " `make lab`, or `pip install '.[lab]'` and then restart JupyterLab."
        ) from None


def _picture(view: View) -> str:
    if view.drawing is None:
        return ""
    buffer = io.BytesIO()
    view.drawing.savefig(buffer, format="png", dpi=150)
    return (
        f'<img src="data:image/png;base64,{base64.b64encode(buffer.getvalue()).decode()}"'
        f' alt="{html.escape(view.description)}" style="width: 760px; max-width: 100%">'
    )


class Explorer:
    """Controls, named for the arguments of `view`, above what it gives. A notebook shows it."""

    def __init__(self, view: Callable[..., View], **controls: Any) -> None:
        widgets = load_widgets()
        self.view, self.controls = view, controls
        self.picture, self.sentences = widgets.HTML(), widgets.HTML()
        for control in controls.values():
            control.style.description_width = "7em"
            control.layout.width = "32em"
            control.layout.max_width = "95%"
            control.observe(self._redraw, "value")
        self.box = widgets.VBox([*controls.values(), self.picture, self.sentences])
        self._redraw()

    def _redraw(self, _change: object = None) -> None:
        view = self.view(**{name: control.value for name, control in self.controls.items()})
        self.picture.value = _picture(view)
        self.sentences.value = (
            '<p role="status" style="max-width: 760px; line-height: 1.5">'
            f"{html.escape(view.text)}</p>"
        )

    def _ipython_display_(self) -> None:
        # Without the usual text form, which holds the whole picture and differs between machines.
        reference = {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id}
        display({_WIDGET_VIEW: reference}, raw=True)


def probability_slider(
    description: str, value: float, usual: Iterable[float], label: Callable[[float], str]
) -> Any:
    options = [(label(p), p) for p in sorted({value, *usual}, reverse=True)]
    return load_widgets().SelectionSlider(description=description, options=options, value=value)
