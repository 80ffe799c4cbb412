"""Who is calling."""

import secrets
from typing import Annotated

from fastapi import Depends, HTTPException
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from slicewright.api.context import Current

_bearer = HTTPBearer(auto_error=False)


def caller(context: Current, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]) -> str:
    if bearer is None:
        raise HTTPException(401, "send the home's token as a bearer token", {"WWW-Authenticate": "Bearer"})
    if not secrets.compare_digest(bearer.credentials.encode(), context.deployment.home.token().encode()):
        raise HTTPException(403, "wrong credentials")
    return "admin"


Reader = Annotated[str, Depends(caller)]
Operator = Annotated[str, Depends(caller)]
