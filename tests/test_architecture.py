"""Every arrow points at the core."""

import ast
import doctest
import importlib
import subprocess
import sys
from pathlib import Path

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
