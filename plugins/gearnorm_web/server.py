"""The page's server: on the loopback address, for its own page alone."""

import io
import logging
import secrets
import shlex
import signal
import socket
import tempfile
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import click
from flask import Flask, Response, abort, render_template, request, send_file
from pydantic import ValidationError
from pydantic_core import to_json
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge
from werkzeug.serving import make_server

import gearnorm
from gearnorm import GearnormError, InputError, Message, Option, Reportable, Style
from gearnorm_web.fields import catalogue
from gearnorm_web.folder import ONE_AT_A_TIME, opened
from gearnorm_web.job import JOBS, Form
from gearnorm_web.view import view
from gearnorm_web.words import PageWords, in_every_language

MAX_MEGABYTES, MAX_FILES, KEPT_JOBS = 500, 5000, 8
TOO_MUCH = (
    f"the page takes up to {MAX_MEGABYTES} MB and {MAX_FILES} files at a time. Split the lot, or use the command."
)
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Kept(NamedTuple):
    subject: Reportable
    command: str
    archive: bytes


app = Flask(__name__)
app.config.update(MAX_CONTENT_LENGTH=MAX_MEGABYTES * 10**6, MAX_FORM_PARTS=MAX_FILES + 1)
kept: dict[str, Kept] = {}
shares: dict[str, float] = {}


@app.before_request
def refuse_other_sites() -> None:
    """Host stops a name that was pointed at this machine, and Origin a form or a script of another site."""
    port, host = request.environ["SERVER_PORT"], request.headers.get("Host", "")
    own = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
    foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and request.path != "/"
    if host not in own or foreign or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403, f"only the page at http://127.0.0.1:{port}/ may ask this server.")


@app.after_request
def with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    return response


@app.errorhandler(Exception)
def refusal(error: Exception) -> tuple[dict[str, Any], int]:
    if isinstance(error, HTTPException):
        text, code = TOO_MUCH if isinstance(error, RequestEntityTooLarge) else str(error.description), error.code or 500
    elif isinstance(error, GearnormError):
        text, code = error.message, 422
    elif isinstance(error, ValidationError):
        text, code = str(error), 422
    else:
        app.logger.exception("unexpected fault")
        text, code = f"unexpected {type(error).__name__}: {str(error)[:200]}", 500
    texts = {lang: PageWords(lang)(text) for lang in gearnorm.languages()}
    return {"error": text, "translations": texts, "fields": getattr(error, "fields", ())}, code


@app.get("/")
def page() -> str:
    return render_template("page.html", **catalogue(), most_bytes=app.config["MAX_CONTENT_LENGTH"], too_much=TOO_MUCH)


@app.post("/words/<lang>")
def translations(lang: str) -> list[str]:
    words = PageWords(lang)
    return [words(str(text)) for text in request.get_json()]


@app.post("/preview")
def preview() -> Response:
    with opened(request.files) as folder:
        file = folder.one("file") or abort(400)
        if gearnorm.is_manifest(file):
            return _json({"manifest": True})
        options: dict[str, Any] = {
            key: request.form.get(key) for key in ("sheet", "delimiter", "decimal", "encoding", "skip")
        }
        found = gearnorm.inspect_file(file, **options)
    # In a lot the columns may come in another order, so one that has a name of its own goes by it.
    names = [None if isinstance(one.name, Message) or one.name.isdecimal() else one.name for one in found.channels]
    keys = [name if name and names.count(name) == 1 else str(place) for place, name in enumerate(names, 1)]
    return _json(found.to_dict() | {"keys": keys, "translations": in_every_language(found.notes)})


@app.post("/jobs/<name>/<ticket>")
def start(name: str, ticket: str) -> dict[str, str]:
    """The page asks for the progress under its `ticket` until this answers."""
    form, job, id = Form.model_validate_json(request.form["form"]), JOBS.get(name) or abort(404), secrets.token_hex(16)
    try:
        with opened(request.files) as folder:
            subject, words = job(form, folder, lambda share: shares.update({ticket: share}))
            command = shlex.join(["gearnorm", *words])
            kept[id] = Kept(subject, command, folder.packed(command))
            while len(kept) > KEPT_JOBS or sum(len(one.archive) for one in kept.values()) > 2e6 * MAX_MEGABYTES:
                del kept[next(iter(kept))]
    finally:
        shares.pop(ticket, None)
    return {"id": id}


@app.get("/progress/<ticket>")
def progress(ticket: str) -> dict[str, float | None]:
    return {"share": shares.get(ticket)}


@app.get("/results/<id>/<lang>/")
def result(id: str, lang: str) -> Response:
    return _json(view(_kept(id).subject, lang) | {"command": _kept(id).command})


@app.get("/results/<id>/<lang>/<any(pdf, xlsx, html, json, zip):suffix>")
def download(id: str, lang: str, suffix: str) -> Response:
    subject, _, content = _kept(id)
    if suffix != "zip":
        with ONE_AT_A_TIME, tempfile.TemporaryDirectory() as folder:
            gearnorm.save(subject, path := Path(folder, f"report.{suffix}"), style=Style(lang))
            content = path.read_bytes()
    return send_file(io.BytesIO(content), as_attachment=True, download_name=f"{subject.kind}.{suffix}")


def _kept(id: str) -> Kept:
    return kept.get(id) or abort(404, "this result is no longer kept. Run it again.")


def _json(data: Any) -> Response:
    return Response(to_json(data, inf_nan_mode="null"), mimetype="application/json")


def run(port: int, browser: bool) -> None:
    """Every temporary file, the readers' too, goes under one folder, which is removed on any signal to stop."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise InputError(
            "port {port} is in use, or not allowed. Give another with {option}.",
            port=port,
            option=Option("port"),
        ) from error
    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    for name in {"SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"} & set(dir(signal)):
        signal.signal(getattr(signal, name), signal.default_int_handler)
    with listener, tempfile.TemporaryDirectory(prefix="gearnorm-") as tempfile.tempdir, suppress(KeyboardInterrupt):
        server = make_server("127.0.0.1", port, app, threaded=True, fd=listener.fileno())
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        click.echo(f"The page is at {address} . Press Ctrl+C to stop it.")
        if browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.serve_forever()
