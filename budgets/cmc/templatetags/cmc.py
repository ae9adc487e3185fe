"""A CMC's statement, with its symbols set."""

from django import template

from lims.core.text.symbols import as_html

register = template.Library()
register.filter("stated", as_html)
