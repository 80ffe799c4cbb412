"""Puts the routes together."""

from fastapi import FastAPI

from slicewright.api import contracts, errors, selection, status
from slicewright.api.context import Context


def create_app(context: Context) -> FastAPI:
    app = FastAPI(title="Slicewright", version="1", docs_url=None, redoc_url=None, openapi_url=None)
    app.state.context = context
    errors.install(app)
    for module in (contracts, selection, status):
        app.include_router(module.router, prefix="/api/v1")
    return app
