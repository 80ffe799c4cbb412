"""Recipes for tests, and a store in memory to run them on."""

import time

from model_store import Invalid, Transaction, View
from model_store.state import State
from model_store.tosca import Conventions, apply_recipe, delete_recipe, export_recipe, read_recipe
from model_store.transaction import Draft
from user_files.documents import load_document
from xproto import load_schema

SCHEMA = load_schema()


def recipe(*nodes):
    """The first node is on line 4. `T.` is short for the types' prefix."""
    lines = "".join(f"    {line}\n" for node in nodes for line in node.split("\n"))
    head = "tosca_definitions_version: tosca_simple_yaml_1_0\ntopology_template:\n  node_templates:\n"
    return head + lines.replace("T.", "tosca.nodes.")


class Models:
    """The store's own transactions and policies without its SQL, which keeps a property test quick."""

    def __init__(self, schema=SCHEMA, policies=(), conventions=lambda nodes=(): Conventions()):
        self.schema, self.policies, self.conventions = schema, policies, conventions
        self._state, self._next_id = State(), 1

    @property
    def view(self):
        return View(self.schema, self._state)

    def all(self, kind):
        return self.view.all(self.schema.message_class(kind))

    def edit(self, fn):
        draft = Draft(self._state, self._state.fork(self._state.revision + 1), self._next_id, time.time())
        tx = Transaction(self.schema, draft, "test")
        for step in (fn, *self.policies):
            step(tx)
        self._state, self._next_id = draft.state, draft.next_id
        return tx.changes

    def apply(self, text, enact=apply_recipe):
        read = read_recipe(load_document(text, "r.yaml"), self.schema)
        try:
            return self.edit(lambda tx: enact(tx, read, self.conventions(read.nodes)))
        except Invalid as fault:
            raise read.refusal(fault) from fault

    def delete(self, text):
        return self.apply(text, delete_recipe)

    def export(self):
        return export_recipe(self.view, self.conventions())
