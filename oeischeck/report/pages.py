"""The templates of the HTML reports."""

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from .layout import clean, tone


def template(name: str) -> Template:
    """Whatever it is given is escaped, and free of control characters."""
    environment = Environment(
        loader=PackageLoader("oeischeck.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: clean(value) if type(value) is str else value,
    )
    return environment.get_template(name, globals={"tone": tone})
