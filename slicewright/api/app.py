"""Puts the routes together."""

from typing import Any

from fastapi import APIRouter, FastAPI, Request
from starlette.types import ASGIApp

from slicewright.api import (
    capacity,
    contracts,
    edge,
    editing,
    errors,
    health,
    planes,
    selection,
    session,
    status,
    subscribers,
    tosca,
    ues,
)
from slicewright.api.auth import Reader
from slicewright.api.context import Context
from slicewright.api.guard import Guard
from slicewright.api.xos import objects, utility
from slicewright.console import routes as console

_document = APIRouter(tags=["openapi"])


@_document.get("/openapi.json")
def openapi_document(_: Reader, request: Request) -> dict[str, Any]:
    """This document, with the models of the installed plugins."""
    app: Api = request.app
    return app.openapi()


class Api(FastAPI):
    def __init__(self) -> None:
        super().__init__(
            title="Slicewright",
            summary="A network-slice orchestrator for mobile cores",
            version="1",
            openapi_url=None,
            redirect_slashes=False,
            generate_unique_id_function=lambda route: route.name,
        )
        errors.install(self)
        for module in (
            capacity,
            contracts,
            edge,
            editing,
            planes,
            selection,
            session,
            status,
            subscribers,
            ues,
        ):
            self.include_router(module.router, prefix="/api/v1")
        self.include_router(_document, prefix="/api/v1")
        for module in (console, health, tosca, utility, objects):
            self.include_router(module.router)

    def build_middleware_stack(self) -> ASGIApp:
        # Outside the framework's own layers, so that even a 500 gets the safety headers.
        settings = self.state.context.deployment.settings.api
        return Guard(super().build_middleware_stack(), settings.requests_per_second)

    def openapi(self) -> dict[str, Any]:
        from slicewright.api.openapi import describe

        if self.openapi_schema is None:
            self.openapi_schema = describe(self, self.state.context.store.schema)
        return self.openapi_schema


def create_app(context: Context) -> FastAPI:
    app = Api()
    app.state.context = context
    return app
