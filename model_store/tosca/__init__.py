"""XOS's TOSCA recipes, in and out. docs/tosca.md describes the dialect."""

from model_store.tosca.conventions import Conventions
from model_store.tosca.enact import apply_recipe, delete_recipe, rehearse_recipe
from model_store.tosca.export import export_recipe, node_type
from model_store.tosca.reader import read_recipe
from model_store.tosca.recipe import Node, Recipe

__all__ = [
    "Conventions",
    "Node",
    "Recipe",
    "apply_recipe",
    "delete_recipe",
    "export_recipe",
    "node_type",
    "read_recipe",
    "rehearse_recipe",
]
