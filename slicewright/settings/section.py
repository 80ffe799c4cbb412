"""What the sections of the settings share."""

from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


def _database_url(url: str) -> str:
    url = url.replace("mysql://", "mysql+pymysql://", 1) if url.startswith("mysql://") else url
    if not url.startswith(("sqlite:////", "mysql+pymysql://")):
        raise ValueError("write mysql://USER:PASSWORD@HOST/DATABASE or sqlite:////ABSOLUTE/PATH")
    return url


DatabaseUrl = Annotated[str, AfterValidator(_database_url)]
Port = Annotated[int, Field(ge=1, le=65535)]
