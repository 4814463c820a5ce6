"""Write certificates without a ledger. One that was issued is never overwritten."""

from gearnorm.base.errors import InputError
from gearnorm.base.output import SERIAL, PathLike, ReadOnly, Style, file_for_serial, render_each, write_files
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.certificate import Certificate
from gearnorm.lots.result import Lot

SUFFIXES = (".pdf", ".html", ".json")


def check_certificate_name(name: PathLike) -> None:
    if not str(name).lower().endswith(SUFFIXES):
        raise InputError(f"{name}: a certificate cannot be this kind of file. End the name with {', '.join(SUFFIXES)}.")


def save_certificates(
    subject: Assessment | Lot, name: PathLike, style: Style | None = None, workers: int = 1
) -> list[PathLike]:
    """Write a certificate of one page for each unit that could be read, and give the paths.

    For a lot, the name must hold ``{serial}``. If any of the files exists with other content, none is written.
    """
    check_certificate_name(name)
    if isinstance(subject, Lot) and SERIAL not in str(name):
        raise InputError(f"{name}: each unit gets a certificate of its own. Put {SERIAL} in the name.")
    results = subject.assessments() if isinstance(subject, Lot) else [subject.assessment]
    certificates = [Certificate.without_ledger(result) for result in results]
    by_path = {file_for_serial(name, one.result.report.serial or one.number): one for one in certificates}
    if len({str(path).casefold() for path in by_path}) < len(certificates):
        raise InputError(f"{name}: two serials would give one file's name. Rename one.")
    contents = render_each(by_path, style or Style(), workers)
    for path, content in contents.items():
        if path.exists() and path.read_bytes() != content:
            raise InputError(
                f"{path} exists, and a certificate is never overwritten. Choose another name, or keep a ledger, which "
                "issues amendments."
            )
    for folder in {path.parent for path in contents} if SERIAL in str(name) else ():
        folder.mkdir(parents=True, exist_ok=True)
    write_files({path: ReadOnly(content) for path, content in contents.items() if not path.exists()})
    return list(contents)
