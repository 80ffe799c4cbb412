"""A contract file or a TOSCA recipe, told apart by what it holds."""

from typing import TYPE_CHECKING

from slice_control.contract_file import ContractFile, contracts_in
from user_files.documents import load_document

if TYPE_CHECKING:
    from model_store.tosca import Recipe
    from xproto import Schema

_RECIPE_KEYS = {"tosca_definitions_version", "topology_template"}


def read_file(text: str, name: str, schema: "Schema | None" = None) -> "ContractFile | Recipe":
    """Raises InputError for all that is wrong with it whatever the store holds."""
    document = load_document(text, name)
    if not (isinstance(document.data, dict) and _RECIPE_KEYS & document.data.keys()):
        return contracts_in(document)
    from model_store.tosca import read_recipe
    from slicewright.plugins import installed_schema

    return read_recipe(document, schema or installed_schema())


def read_for_deployment(text: str, name: str) -> None:
    """Also refuses what only an NSSF on its own can take."""
    if isinstance(file := read_file(text, name), ContractFile):
        file.refuse_fixed_gateways()


def check_file(text: str, name: str) -> tuple[ContractFile, "Recipe | None"]:
    """The contracts that a file would make of an empty store, and the recipe if it is one."""
    file = read_file(text, name)
    if isinstance(file, ContractFile):
        file.check_references({})
        return file, None
    from model_store.tosca import rehearse_recipe
    from slice_control.contracts import export_contracts
    from slice_control.policies import keep_in_step
    from slice_control.recipes import SliceConventions

    view = rehearse_recipe(file, [keep_in_step], SliceConventions(file.nodes))
    return export_contracts(view), file
