"""An extension of Jupyter's server, so that a saved lesson reopens with its pictures.

JupyterLab saves the link from an output to its widget. The widget ends with the kernel, and the
link would then show "model not found" in place of the picture that is saved beside it.
"""

from typing import Any

from slotlib.teaching.display import SOURCE, WIDGET_VIEW


def drop_widget_links(model: dict[str, Any], **_: Any) -> None:
    """Remove the links of this course's outputs, and of no others, from a notebook being saved."""
    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", []):
        for output in cell.get("outputs", []):
            if SOURCE in output.get("metadata", {}):
                output.get("data", {}).pop(WIDGET_VIEW, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(drop_widget_links)
