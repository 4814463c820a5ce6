"""Load the installed plugins and collect what they offer, by name."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from importlib.metadata import Distribution, EntryPoint, entry_points
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

import pluggy

from gearnorm.base import hooks
from gearnorm.base.errors import PluginError, suggest, warn

if TYPE_CHECKING:
    import click

    from gearnorm import (
        DriveKey,
        Page,
        PartStandard,
        Reader,
        ReportFormat,
        Role,
        Scheme,
        Section,
        TestKind,
        Transmission,
    )

BUILT_IN = "gearnorm "


class Registry:
    """A set of plugins. A plugin or hook that fails is reported and skipped.

    Of two that claim one name, a user's wins over a built-in, so that a new built-in breaks no program. Any other
    clash is an error.

    pluggy's own loader stops at the first broken plugin and skips a duplicate in silence, so it is not used.
    """

    def __init__(self, points: Iterable[EntryPoint] = ()) -> None:
        self._manager = pluggy.PluginManager("gearnorm")
        self._manager.add_hookspecs(hooks)
        self._origins: dict[str, str] = {}
        self._versions: dict[str, str] = {}
        self.failures: dict[str, str] = {}
        for point in sorted(points, key=lambda point: (point.name, point.value)):
            self._load(point)

    def _load(self, point: EntryPoint) -> None:
        version = _version_of(point.dist) if point.dist else "local"
        origin = f"{point.value} from {version}"
        name = point.name
        if name in self._origins and self._is_built_in(name) != version.startswith(BUILT_IN):
            name = f"{name} of {version}"
        if name in self._origins:
            raise PluginError(
                f"two plugins are named '{name}': {self._origins[name]} and {origin}. Uninstall or rename one."
            )
        self._origins[name], self._versions[name] = origin, version
        try:
            self._register(point.load(), name)
        except (Exception, SystemExit) as error:
            if self._manager.has_plugin(name):
                self._manager.unregister(name=name)
            self.failures[name] = reason(error)
            warn("plugin '%s' failed to load and is left out (%s).", name, reason(error))

    def _register(self, plugin: ModuleType, name: str) -> None:
        self._manager.register(compatible(plugin), name=name)
        is_ours = name in self._versions and self._is_built_in(name)
        for caller in () if is_ours else self._manager.get_hookcallers(plugin) or ():
            if not caller.has_spec():
                cure = suggest(caller.name, (known for known in vars(hooks) if known.startswith("gearnorm_")))
                warn("plugin '%s' has the hook %s, which gearnorm does not know. %s", name, caller.name, cure)

    def _is_built_in(self, plugin: str) -> bool:
        return self._versions[plugin].startswith(BUILT_IN)

    def _report_hook(self, plugin: str, hook: str, error: BaseException) -> None:
        self.failures[plugin] = "; ".join(filter(None, (self.failures.get(plugin), f"in {hook}, {reason(error)}")))
        warn("plugin '%s' adds nothing by %s, which failed (%s). Its other hooks stay.", plugin, hook, reason(error))

    @contextmanager
    def including(self, plugin: ModuleType, name: str, version: str) -> Iterator[None]:
        """Use one more plugin for a while. The user asked for it by name, so its faults are errors."""
        try:
            self._register(plugin, name)
        except (pluggy.PluginValidationError, PluginError) as error:
            self._manager.unregister(name=name)
            raise PluginError(f"{name}: {reason(error)}.") from error
        self._versions[name] = version
        self._forget()
        try:
            yield
        finally:
            self._manager.unregister(name=name)
            del self._versions[name]
            self.failures.pop(name, None)
            self._forget()

    def _forget(self) -> None:
        for name, attribute in vars(Registry).items():
            if isinstance(attribute, cached_property):
                vars(self).pop(name, None)

    def _collect(self, hook: str, what: str, name_of: Callable[[Any], str], built_in: bool = True) -> dict[str, Any]:
        """Without `built_in`, only what the core and users' plugins add, which spares loading the others."""
        found: dict[str, Any] = {}
        owners: dict[str, str] = {}
        implementations = getattr(self._manager.hook, hook).get_hookimpls()
        implementations = [
            one
            for one in implementations
            if built_in or one.plugin_name == "core" or not self._is_built_in(one.plugin_name)
        ]
        for implementation in sorted(implementations, key=lambda one: not self._is_built_in(one.plugin_name)):
            plugin = implementation.plugin_name
            try:
                offered = [(name_of(item), item) for item in implementation.function()]
            except (Exception, SystemExit) as error:
                self._report_hook(plugin, hook, error)
                continue
            for name, item in offered:
                if name in found and self._is_built_in(owners[name]) and not self._is_built_in(plugin):
                    warn("the %s '%s' of plugin '%s' is used in place of the built-in one.", what, name, plugin)
                elif name in found:
                    raise PluginError(
                        f"plugins '{owners[name]}' and '{plugin}' both add the {what} '{name}'. "
                        "Uninstall or rename one."
                    )
                found[name], owners[name] = item, plugin
        return dict(sorted(found.items()))

    @cached_property
    def transmissions(self) -> dict[str, type[Transmission]]:
        return self._collect("gearnorm_transmissions", "type", checked_name)

    @cached_property
    def test_kinds(self) -> dict[str, TestKind]:
        return self._collect("gearnorm_test_kinds", "test kind", lambda kind: kind.checked_name())

    @cached_property
    def roles(self) -> dict[str, Role]:
        return self._collect("gearnorm_roles", "role", lambda role: role.name)

    @cached_property
    def schemes(self) -> dict[str, type[Scheme]]:
        return self._collect("gearnorm_schemes", "scheme", lambda scheme: scheme.scheme_name)

    @cached_property
    def first_test_kinds(self) -> dict[str, TestKind]:
        return self._collect("gearnorm_test_kinds", "test kind", lambda kind: kind.checked_name(), built_in=False)

    @cached_property
    def first_schemes(self) -> dict[str, type[Scheme]]:
        return self._collect("gearnorm_schemes", "scheme", lambda scheme: scheme.scheme_name, built_in=False)

    @cached_property
    def drive_keys(self) -> dict[str, type[DriveKey]]:
        return self._collect("gearnorm_drive_keys", "drive key", lambda model: model.key)

    @cached_property
    def standards(self) -> dict[str, Path]:
        return self._collect("gearnorm_standards", "standard", lambda path: path.stem)

    @cached_property
    def default_standard(self) -> str | None:
        return self._collect("gearnorm_default_standard", "standard", lambda _: "default").get("default")

    @cached_property
    def part_standards(self) -> dict[str, PartStandard]:
        return self._collect("gearnorm_part_standards", "standard", lambda standard: standard.id)

    @cached_property
    def size_grades(self) -> Path | None:
        return self._collect("gearnorm_size_grades", "table", lambda _: "size grades").get("size grades")

    @cached_property
    def readers(self) -> dict[str, Reader]:
        return self._collect("gearnorm_readers", "reader", lambda reader: reader.name)

    @cached_property
    def report_formats(self) -> dict[str, ReportFormat]:
        return self._collect("gearnorm_report_formats", "format", lambda form: form.kind + form.suffix)

    @cached_property
    def report_sections(self) -> dict[str, Section]:
        return self._collect("gearnorm_report_sections", "section", lambda section: section.name)

    @cached_property
    def pages(self) -> dict[str, Page]:
        return self._collect("gearnorm_pages", "page", lambda page: page.kind)

    @cached_property
    def translations(self) -> dict[str, Path]:
        return self._collect("gearnorm_translations", "catalogue", str)

    @cached_property
    def calculators(self) -> dict[str, Any]:
        return self._collect("gearnorm_calculators", "calculator", lambda calculator: calculator.name)

    @cached_property
    def error_models(self) -> dict[str, Any]:
        return self._collect("gearnorm_error_models", "error model", lambda model: model.type_name)

    @cached_property
    def keeper(self) -> Callable[..., Any]:
        keepers: dict[str, Callable[..., Any]] = self._collect("gearnorm_keeper", "keeper", lambda _: "of ledgers")
        if not keepers:
            raise PluginError("no plugin keeps a ledger. Reinstall gearnorm.")
        return keepers["of ledgers"]

    @property
    def versions(self) -> dict[str, str]:
        """The distribution and version of each plugin that is in use."""
        return {name: version for name, version in self._versions.items() if self._manager.has_plugin(name)}

    @cached_property
    def users_commands(self) -> dict[str, click.Command]:
        return self._collect("gearnorm_commands", "command", lambda command: command.name, built_in=False)

    @cached_property
    def commands(self) -> dict[str, click.Command]:
        return self._collect("gearnorm_commands", "command", lambda command: command.name)


@cache
def _version_of(distribution: Distribution) -> str:
    """From the first lines of its metadata, where it has such. The library's parser would read its whole README."""
    found = re.findall(r"(?m)^(Name|Version): *(\S+)", (distribution.read_text("METADATA") or "").partition("\n\n")[0])
    metadata = dict(found) if len(found) == 2 else distribution.metadata
    return f"{metadata['Name']} {metadata['Version']}"


def compatible(plugin: ModuleType) -> ModuleType:
    """The plugin, if it was written for this API. One that names no version was written for the first."""
    wanted = getattr(plugin, "GEARNORM_API", 1)
    if wanted != hooks.API_VERSION:
        cure = "Upgrade gearnorm" if isinstance(wanted, int) and wanted > hooks.API_VERSION else "Update the plugin"
        raise PluginError(f"it is written for plugin API {wanted!r}, and this gearnorm has {hooks.API_VERSION}. {cure}")
    return plugin


def reason(error: BaseException) -> str:
    """Why a plugin failed, on one line."""
    text = str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
    # A plugin for a later API may fail on a name that it imports, before its version can be read.
    if isinstance(error, ImportError) and (error.name or "").partition(".")[0] == "gearnorm":
        text += f". If it is written for a later plugin API than {hooks.API_VERSION}, upgrade gearnorm"
    return " ".join(text.split())


def checked_name(kind: type[Transmission]) -> str:
    """The name of a class that has all that a type must have."""
    if not hasattr(kind, "exact_ratio") or not hasattr(kind, "model_fields"):
        raise TypeError(f"{kind.__name__} is not a subclass of gearnorm.Transmission")
    if kind.__abstractmethods__:
        raise TypeError(f"{kind.__name__} lacks {', '.join(sorted(kind.__abstractmethods__))}")
    if not isinstance(getattr(kind, "type_name", None), str):
        raise TypeError(f"{kind.__name__} lacks type_name")
    return kind.type_name


@cache
def installed() -> Registry:
    """The plugins of this Python environment."""
    return Registry(entry_points(group="gearnorm"))
