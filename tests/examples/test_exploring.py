"""The example notebook, run in a real kernel."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient


def test_the_notebook_runs_and_shows_tables_and_a_picture(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[2] / "examples" / "exploring.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, startup_timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    result, frame, picture, *_ = (
        out.data for cell in notebook.cells for out in cell.get("outputs", ()) if "data" in out
    )
    assert "<h3>FAIL" in result["text/html"] and "eccentricity" in frame["text/html"] and picture["image/png"]
