"""Reports as one HTML file that needs no network."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from interlock.version import __version__


def render(template_name: str, **values: object) -> str:
    """A template from `templates/`, filled in. Every value is escaped, unless it is `Markup`."""
    return _environment().get_template(template_name).render({"version": __version__, **values})


@cache
def _environment() -> Environment:
    # Strict, so that a misspelt name is an error and not an empty cell in a table of results.
    return Environment(
        loader=PackageLoader("interlock_ui.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
