"""The HTTP API and its page."""

from configurator.web.app import create_app

__all__ = ["create_app"]
