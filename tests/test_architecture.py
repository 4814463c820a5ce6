"""Every arrow points at the core."""

import ast
import doctest
import importlib
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import gearnorm

PUBLIC = (
    "gearnorm",
    "gearnorm.calc",
    "gearnorm.geometry",
    "gearnorm.mechanics",
    "gearnorm.predict",
    "gearnorm.signal",
    "gearnorm.testing",
)
ROOT = Path(__file__).parents[1]
CORE = sorted((ROOT / "core").rglob("*.py"))
OUTER = sorted(
    path for folder in ("plugins", "reports", "standards_data", "examples") for path in (ROOT / folder).rglob("*.py")
)


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imports(path):
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from ((alias.name, None) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ((node.module, alias.name) for alias in node.names)


def test_the_core_imports_no_plugin_and_no_report_code():
    banned = ("gearnorm_", "jinja2", "matplotlib", "weasyprint")
    assert [(path, module) for path in CORE for module, _ in imports(path) if module.startswith(banned)] == []


def test_the_core_names_no_type_and_no_standard():
    names = {kind["name"] for kind in gearnorm.types().types} | {"kp2026"}
    assert [
        (path, node.value)
        for path in CORE
        for node in nodes(path)
        if isinstance(node, ast.Constant) and node.value in names
    ] == []


def test_plugins_use_the_public_api_only():
    private = [
        (path, module, name)
        for path in OUTER
        for module, name in imports(path)
        if module.partition(".")[0] == "gearnorm"
        and (module not in PUBLIC or name not in (None, *importlib.import_module(module).__all__))
    ]
    assert OUTER and private == []


def import_graph(tops):
    """Each module under these folders, with those of them that it imports anywhere in its text."""
    paths = {
        ".".join(path.relative_to(top).with_suffix("").parts).removesuffix(".__init__"): path
        for top in tops
        for pattern in ("*.py", "*.pyi")
        for path in top.rglob(pattern)
    }
    graph = {}
    for name, path in paths.items():
        package = name if path.stem == "__init__" else name.rpartition(".")[0]
        graph[name] = set()
        for node in nodes(path):
            if isinstance(node, ast.Import):
                graph[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                parts = (f"{module}.{alias.name}" for alias in node.names)
                graph[name] |= {part if part in paths else module for part in parts}
        graph[name] &= paths.keys() - {name}
    return graph


def a_circle_in(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return " <- ".join(error.args[1])
    return None


def test_no_files_import_each_other_in_a_circle():
    graph = import_graph([ROOT / "core", ROOT / "plugins", ROOT / "reports"])
    # The hooks and the registry name the public classes that plugins offer, in type annotations only.
    for name in ("gearnorm.base.hooks", "gearnorm.base.registry"):
        graph[name].remove("gearnorm")
    assert a_circle_in(graph) is None


@pytest.mark.parametrize(
    "text", ["def late():\n    import ring.a", "if TYPE_CHECKING:\n    from ring.a import A", "from . import a"]
)
def test_a_hidden_circle_is_found(write, tmp_path, text):
    write("ring/a.py", "from ring.b import B")
    write("ring/b.py", text)
    assert "ring.b" in a_circle_in(import_graph([tmp_path]))


def test_the_signal_functions_need_only_numpy():
    modules = {module for path in CORE if "signal" in path.parts for module, _ in imports(path)}
    others = {module.partition(".")[0] for module in modules if not module.startswith("gearnorm.signal")}
    assert others - sys.stdlib_module_names == {"numpy"}


def test_every_public_name_resolves():
    assert all(getattr(gearnorm, name) is not None for name in gearnorm.__all__)


def test_the_examples_in_docstrings_hold():
    results = []
    for path in (path for path in CORE + OUTER if ">>>" in path.read_text(encoding="utf-8")):
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts[1:]).removesuffix(".__init__")
        results.append(doctest.testmod(importlib.import_module(name)))
    assert results and not any(result.failed for result in results)


def test_a_usual_check_imports_no_heavy_library():
    examples = ROOT / "examples" / "gearnorm_examples"
    code = (
        "import sys; from gearnorm.cli import run; code = run(sys.argv[1:]);"
        "sys.exit(code or sorted({'pandas', 'scipy', 'matplotlib', 'openpyxl', 'jinja2'} & set(sys.modules)) or 0)"
    )
    command = [
        sys.executable,
        "-c",
        code,
        "check",
        examples / "spur-pair.yaml",
        examples / "spur-pair-simulated.csv",
        "--format",
        "json",
    ]
    assert subprocess.run(command, capture_output=True, text=True).stderr == ""
