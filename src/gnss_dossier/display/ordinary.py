"""An IPython extension for the user's sections: a bare DataFrame or figure goes through `show`."""

from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib.figure import Figure

from gnss_dossier.display import figures, show


def _table(frame: pd.DataFrame | pd.Series) -> None:
    show.table("", "", frame, result=False)


def load_ipython_extension(shell: Any) -> None:
    figures.use_style()
    mpl.rcParams["backend"] = "module://matplotlib_inline.backend_inline"
    formatter = shell.display_formatter.ipython_display_formatter
    formatter.for_type(pd.DataFrame, _table)
    formatter.for_type(pd.Series, _table)
    formatter.for_type_by_name(
        "pandas.io.formats.style", "Styler", lambda styler: _table(styler.data)
    )
    formatter.for_type(Figure, lambda drawing: show.figure("", "", drawing))
