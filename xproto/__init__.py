"""The service models, and their compiler from xproto to protobuf."""

from xproto.compiler import Compiled, compile_proto, describe, load_schema
from xproto.schema import Field, Model, Schema

__all__ = ["Compiled", "Field", "Model", "Schema", "compile_proto", "describe", "load_schema"]
