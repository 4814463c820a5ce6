from importlib.metadata import EntryPoint

import pytest

import gearnorm
from gearnorm.base.registry import Registry


def point(name, module):
    return EntryPoint(name, module, "gearnorm")


@pytest.mark.parametrize("source", ["import no_such_library", "raise SystemExit(0)"])
def test_a_broken_plugin_is_reported_and_the_rest_work(write, monkeypatch, caplog, source):
    name = f"broken_{len(source)}"
    monkeypatch.syspath_prepend(write(f"{name}.py", source).parent)
    registry = Registry([point("broken", name), point("worm", "gearnorm_worm")])
    assert (list(registry.transmissions), list(registry.failures)) == (["worm"], ["broken"])
    assert "'broken' failed to load" in caplog.text


def test_a_broken_hook_is_reported_and_its_plugin_stays(write, monkeypatch, caplog):
    source = "import gearnorm\n@gearnorm.hookimpl\ndef gearnorm_transmissions():\n    return [int]\n"
    monkeypatch.syspath_prepend(write("half.py", source + "from gearnorm_stand import gearnorm_calculators").parent)
    registry = Registry([point("half", "half"), point("worm", "gearnorm_worm")])
    assert (list(registry.transmissions), list(registry.failures)) == (["worm"], ["half"])
    assert "stage-error" in registry.calculators and list(registry.versions) == ["half", "worm"]
    assert "'half' adds nothing by gearnorm_transmissions" in caplog.text and "left out" not in caplog.text


def test_two_plugins_with_one_name_are_an_error():
    with pytest.raises(gearnorm.PluginError, match="two plugins are named 'worm'"):
        Registry([point("worm", "gearnorm_worm"), point("worm", "gearnorm_spur")])


def test_two_plugins_with_one_type_are_an_error(write, monkeypatch):
    monkeypatch.syspath_prepend(write("twin.py", "from gearnorm_worm import gearnorm_transmissions").parent)
    with pytest.raises(gearnorm.PluginError, match="both add the type 'worm'"):
        list(Registry([point("twin", "twin"), point("worm", "gearnorm_worm")]).transmissions)


def test_a_plugin_for_another_api_is_left_out_with_the_reason(write, monkeypatch):
    source = "from gearnorm_worm import gearnorm_transmissions\nGEARNORM_API = 2"
    monkeypatch.syspath_prepend(write("later.py", source).parent)
    registry = Registry([point("later", "later")])
    assert (registry.transmissions, registry.versions) == ({}, {})
    assert registry.failures == {"later": "it is written for plugin API 2, and this gearnorm has 1. Upgrade gearnorm"}
