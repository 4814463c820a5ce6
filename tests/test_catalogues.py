"""All catalogues are merged, so of two translations of one phrase the later would silently win."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import yaml

import gearnorm
from gearnorm.base.registry import installed


def without_field_names(text):
    return re.sub(r"\{\w+", "{", text)


def test_no_phrase_has_two_translations():
    found = defaultdict(set)
    for path in installed().translations.values():
        for phrase, translation in yaml.compose(path.read_text(encoding="utf-8")).value:
            found[path.stem, without_field_names(phrase.value)].add(without_field_names(translation.value))
    assert found and {phrase: texts for phrase, texts in found.items() if len(texts) > 1} == {}


def templates(path):
    """Each text that a file gives to `say`: directly, on either side of a condition, or through a constant."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    constants = {
        n.targets[0].id: n.value for n in tree.body if isinstance(n, ast.Assign) and hasattr(n.targets[0], "id")
    }

    def texts(node):
        if isinstance(node, ast.IfExp):
            return [*texts(node.body), *texts(node.orelse)]
        if isinstance(node, ast.Name) and node.id in constants:
            return texts(constants[node.id])
        return [node.value] if isinstance(node, ast.Constant) else []

    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "say":
            yield from texts(node.args[0])


def test_every_template_has_its_russian():
    words, root = gearnorm.translator("ru"), Path(__file__).parents[1]
    files = [path for folder in ("core", "plugins", "reports", "examples") for path in (root / folder).rglob("*.py")]
    found = [(path.name, template) for path in files for template in templates(path)]
    lacking = sorted({f"{name}: {template}" for name, template in found if words.lacks(template)})
    assert len(found) > 200 and not lacking, "\n".join(lacking)
    assert words.lacks("the {part} was never translated") == ("the {} was never translated",)
